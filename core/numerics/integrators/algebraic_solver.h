#pragma once

#include "numerics/integrators/integrator.h"
#include "numerics/linear/sparse_solver.h"

#include <functional>

namespace retort {

/// Solves for the last states of a system whose last rates are residuals, with the other states held.
class AlgebraicSolver {
public:
    AlgebraicSolver(OdeSystem& system, int first);

    /// Damped Newton iteration inside the bounds, of which there is one a state. On failure the states stay.
    bool solve(double time, std::span<double> states, std::span<const Range> bounds);

    /// The same, and then from seeded starts around the given one. With `isWanted`, other solutions are passed over.
    bool search(double time, std::span<double> states, std::span<const Range> bounds,
                const std::function<bool(std::span<const double>)>& isWanted = {});

    /// Given the slopes in time of the other states, fills in those that keep the residuals zero.
    void completeSlopes(double time, std::span<const double> states, std::span<double> slopes);

    /// The state whose residual was the furthest from zero when a solution last failed.
    int worst() const { return worst_; }

private:
    bool evaluate(double time, const Vector& states);
    bool factor(double time, const Vector& states);
    Vector correction() const { return -factors_.solve(rates_.tail(block_.size())); }
    bool takeDampedStep(double time, Vector& states, const Vector& step, std::span<const Range> bounds);

    OdeSystem& system_;
    int first_;
    Vector rates_;
    SparseMatrix whole_;
    SparseMatrix block_;
    SparseSolver factors_;
    int worst_;
};

} // namespace retort
