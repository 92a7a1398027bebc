#pragma once

#include "numerics/integrators/algebraic_equations.h"
#include "numerics/linear/sparse_solver.h"

#include <functional>

namespace retort {

/// Solves the algebraic equations of a system for its states from `first` on, with the other states fixed.
class AlgebraicSolver {
public:
    AlgebraicSolver(OdeSystem& system, int first) : equations_(system, first), first_(first), worst_(first) {}

    /// Damped Newton iteration within the bounds, one for each state. On failure the states are unchanged.
    bool solve(double time, std::span<double> states, std::span<const Range> bounds);

    /// Tries `solve` from the given states and then from random starts. Solutions that fail `isWanted` are skipped.
    bool search(double time, std::span<double> states, std::span<const Range> bounds,
                const std::function<bool(std::span<const double>)>& isWanted = {});

    /// Given the time derivatives of the differential states, fills in those of the algebraic states.
    void completeDerivatives(double time, std::span<const double> states, std::span<double> derivatives);

    /// The state whose residual was the furthest from zero when a solution last failed.
    int leastConvergedState() const { return worst_; }

private:
    bool factor(double time, std::span<const double> states);
    Vector correction() const { return -factors_.solve(equations_.residuals()); }
    bool takeDampedStep(double time, Vector& states, const Vector& step, std::span<const Range> bounds);

    AlgebraicEquations equations_;
    int first_;
    SparseSolver factors_;
    int worst_;
};

} // namespace retort
