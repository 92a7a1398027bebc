#pragma once

#include "dynamics/steady/steady_solver.h"
#include "numerics/random.h"
#include "support/monitor.h"

namespace retort {

inline constexpr int mostSteadyStates = 1000;

/// Collects the steady states at fixed parameter values, by several complementary methods.
class SteadySearch {
public:
    /// `start` gives the parameter values, and the first guess.
    SteadySearch(SteadySystem& system, Vector start, const Monitor& monitor);

    /// Applies Newton's method from one guess.
    void tryFrom(const Vector& guess);

    /// Applies Newton's method from the end of a long simulation, which finds a stable state that the others missed.
    void tryEndOfRun();

    /// Solves from random guesses near and far, and then searches by deflation around the states that were found.
    void multistart(int guesses, std::uint64_t seed);

    /// Searches the ranges by interval arithmetic. Returns whether that proves that no state is missing.
    bool searchIntervals(int mostBoxes);

    const std::vector<Vector>& found() const { return found_; }

    /// Whether so many singular states were found that they must form a line or surface.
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
