#pragma once

#include "dynamics/steady/steady_solver.h"
#include "numerics/random.h"
#include "support/monitor.h"

namespace retort {

inline constexpr int mostSteadyStates = 1000;

/// Collects the steady states at fixed parameter values, by several methods that cover for each other.
class SteadySearch {
public:
    /// `start` gives the parameter values, and the first guess.
    SteadySearch(SteadySystem& system, Vector start, const Monitor& monitor);

    /// Newton's method from one guess.
    void tryFrom(const Vector& guess);

    /// Newton's method from where a run settles.
    void tryEndOfRun();

    /// Newton's method and the dynamics from guesses scattered near and far; then deflation around what was found.
    void scatter(int guesses, std::uint64_t seed);

    /// An interval search of the ranges. True if it shows that nothing is missing.
    bool exhaust(int mostBoxes);

    const std::vector<Vector>& found() const { return found_; }

    /// So many singular states were found that they must form a line or surface.
    bool foundContinuum() const;

private:
    bool shouldStop() const;
    void add(const std::optional<Vector>& state);
    Vector guessAround(const Vector& centre, int kind, RandomStream& random) const;
    void deflateAround(int index, RandomStream& random);

    SteadySystem& system_;
    SteadySolver solver_;
    Vector start_;
    const Monitor& monitor_;
    std::vector<Vector> found_;
    int singularCount_ = 0;
    std::optional<Vector> lastSingular_;
};

/// How many eigenvalues are zero to within rounding at a steady state, to which the system is moved.
int nullity(SteadySystem& system, const Vector& position);

/// The eigenvalues of a steady state, to which the system is moved. Those that are zero to within rounding are exactly
/// zero.
Spectrum spectrumOfSteadyState(SteadySystem& system, const Vector& position);

} // namespace retort
