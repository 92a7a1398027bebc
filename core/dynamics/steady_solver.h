#pragma once

#include "dynamics/steady_system.h"
#include "numerics/sparse_solver.h"

namespace retort {

/// Finds one steady state from a guess, with the parameters fixed and the states kept inside their ranges.
class SteadySolver {
public:
    explicit SteadySolver(SteadySystem& system) : system_(system) {}

    /// Damped Newton iteration, which finds stable and unstable states alike. It is repelled by the `known` states.
    std::optional<Vector> newton(Vector position, std::span<const Vector> known = {});

    /// Follows the dynamics with ever longer implicit steps. It reaches stable states from much farther away.
    std::optional<Vector> relax(Vector position);

    bool isSameState(const Vector& a, const Vector& b);

private:
    Vector scaleAt(const Vector& position) const;
    Vector moved(const Vector& position, const Vector& step) const;
    bool ratesAt(const Vector& position);
    bool lineariseAt(const Vector& position);
    bool factor(const Vector& scale, double damping);
    const Factorisation& factors() const;
    bool isSteadyAt(const Vector& position);
    std::optional<Vector> settled(const Vector& position);
    bool takeDampedStep(Vector& position, const Vector& step, const Vector& scale);
    double deflationFactor(const Vector& position, const Vector& step, std::span<const Vector> known) const;

    SteadySystem& system_;
    LinearSolver denseSolver_;
    SparseSolver sparseSolver_;
    Vector rates_;
    SparseMatrix jacobian_;
};

} // namespace retort
