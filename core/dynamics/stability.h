#pragma once

#include <complex>
#include <string>
#include <vector>

namespace retort {

/// The eigenvalues of a steady state, by falling real part.
struct Spectrum {
    std::vector<std::complex<double>> eigenvalues;

    /// The real part of an eigenvalue, or 0 where that is only rounding beside the imaginary part.
    double growthRate(int index) const;
    int unstableCount() const;
    bool isStable() const;
    bool isMarginal() const;

    /// For eigenvalues that are known to be zero: rounding must not decide whether the state is called stable.
    void setSmallestToZero(int count);

    /// "stable node", "unstable focus", "saddle" and so on.
    std::string character() const;
};

/// "-1.05 ± 0.539i, -3.2": each pair once, the rightmost `most` only.
std::string eigenvaluesText(const Spectrum& spectrum, int most);

} // namespace retort
