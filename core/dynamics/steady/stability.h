#pragma once

#include "support/basics.h"
#include "support/diagnostic.h"

#include <complex>
#include <string>
#include <vector>

namespace retort {

/// A state is neutral if its rightmost eigenvalue has a zero real part, as in an integrating tank.
enum class Stability { Stable, Neutral, Unstable };

/// "stable", "neutral" or "unstable".
std::string nameOf(Stability stability);

/// The eigenvalues of a steady state, by falling real part.
struct Spectrum {
    std::vector<std::complex<double>> eigenvalues;
    /// True for a large model, of which only the rightmost eigenvalues are computed, and a repeated one counts once.
    bool isPartial = false;
    /// If the search for eigenvalues hit its limit: the modulus beyond which there may be further unstable ones.
    double searchedTo = infinity;

    /// The real part of an eigenvalue, or 0 where that is only rounding beside the imaginary part.
    double growthRate(int index) const;
    int unstableCount() const;
    bool isStable() const;
    bool isMarginal() const;
    Stability stability() const;

    /// Sets the eigenvalues that are known to be zero, so that rounding does not decide the stability.
    void setSmallestToZero(int count);

    /// Adds a zero eigenvalue for each integrator, which makes an otherwise stable state neutral.
    void addIntegrators(int count);

    /// "stable node", "unstable focus", "saddle" and so on.
    std::string character() const;
};

/// Adds a warning if the search for eigenvalues hit its limit, that is, if `searchedTo` is finite.
void warnOfMissingEigenvalues(Warnings& warnings, double searchedTo);

/// The `most` rightmost eigenvalues as text, with each conjugate pair once: "-1.05 ± 0.539i, -3.2".
std::string eigenvaluesText(const Spectrum& spectrum, int most);

} // namespace retort
