#pragma once

#include "support/basics.h"

#include <complex>
#include <string>
#include <vector>

namespace retort {

/// Neutral: no eigenvalue grows and one does not decay, as in an integrating tank.
enum class Stability { Stable, Neutral, Unstable };

/// "stable", "neutral" or "unstable".
std::string nameOf(Stability stability);

/// The eigenvalues of a steady state, by falling real part.
struct Spectrum {
    std::vector<std::complex<double>> eigenvalues;
    /// Of a large model: only the unstable ones are all there, and a repeated one counts once.
    bool isPartial = false;
    /// If their search ran out: the modulus beyond which there may be further unstable ones.
    double searchedTo = infinity;

    /// The real part of an eigenvalue, or 0 where that is only rounding beside the imaginary part.
    double growthRate(int index) const;
    int unstableCount() const;
    bool isStable() const;
    bool isMarginal() const;
    Stability stability() const;

    /// For eigenvalues that are known to be zero: rounding must not decide whether the state is called stable.
    void setSmallestToZero(int count);

    /// "stable node", "unstable focus", "saddle" and so on.
    std::string character() const;
};

/// The warning for a search of eigenvalues that ran out at this modulus.
std::string shortSearchWarning(double searchedTo);

/// "-1.05 ± 0.539i, -3.2": each pair once, the rightmost `most` only.
std::string eigenvaluesText(const Spectrum& spectrum, int most);

} // namespace retort
