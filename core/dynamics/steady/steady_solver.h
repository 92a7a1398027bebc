#pragma once

#include "dynamics/steady/steady_criterion.h"
#include "numerics/linear/sparse_solver.h"

namespace retort {

/// Finds one steady state from a guess, with the parameters fixed and the states kept inside their ranges.
class SteadySolver {
public:
    explicit SteadySolver(SteadySystem& system) : system_(system), criterion_(system) {}

    /// Damped Newton iteration, which finds stable and unstable states alike.
    std::optional<Vector> newton(const Vector& position);

    /// Newton's method with deflation, which keeps it from converging to any of the `known` states.
    std::optional<Vector> deflatedNewton(Vector position, std::span<const Vector> known);

    /// Pseudo-transient continuation: implicit Euler steps of growing length, which reach stable states from far away.
    std::optional<Vector> pseudoTransient(Vector position);

    bool isSameState(const Vector& a, const Vector& b);

    /// Whether the vars among the unknowns are on an admissible solution of their balances. A var with a range may be
    /// anywhere in it. One without must have the sign of the solution that its guess leads to, and no fold in between.
    bool hasAdmissibleVars(const Vector& position);

private:
    /// The system with the vars eliminated, in which both methods converge from farther away.
    struct WithoutVars;

    WithoutVars& withoutVars();
    Vector statesOf(const Vector& position) const;
    Vector withVarsOf(const Vector& states);
    std::optional<Vector> iterate(Vector position);
    Vector scaleAt(const Vector& position) const;
    Vector moved(const Vector& position, const Vector& step) const;
    bool ratesAt(const Vector& position);
    bool lineariseAt(const Vector& position);
    bool factor(const Vector& scale, double damping);
    const Factorisation& factors() const;
    bool isSteadyAt(const Vector& position);
    std::optional<Vector> newtonStep(const Vector& position, const Vector& scale);
    std::optional<Vector> verified(const Vector& position);
    bool takeDampedStep(Vector& position, const Vector& step, const Vector& scale);
    double deflationFactor(const Vector& position, const Vector& step, std::span<const Vector> known) const;

    SteadySystem& system_;
    SteadyCriterion criterion_;
    std::shared_ptr<WithoutVars> withoutVars_;
    LinearSolver denseSolver_;
    SparseSolver sparseSolver_;
    Vector rates_;
    SparseMatrix jacobian_;
};

/// The system in which no conservation law gives a state that is lost in the rounding of its total, judged at a steady
/// state near the initial values. Throws InputError as SteadySystem does.
SteadySystem wellScaledSystem(const Model& model, const Setting& setting, const std::vector<FreeParameter>& free);

} // namespace retort
