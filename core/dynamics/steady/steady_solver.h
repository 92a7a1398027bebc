#pragma once

#include "dynamics/steady/steady_criterion.h"
#include "numerics/linear/sparse_solver.h"

namespace retort {

/// Finds one steady state from a guess, with the parameters fixed and the states kept inside their ranges.
class SteadySolver {
public:
    explicit SteadySolver(SteadySystem& system) : system_(system), criterion_(system) {}

    /// Damped Newton iteration, which finds stable and unstable states alike. It is repelled by the `known` states.
    std::optional<Vector> newton(const Vector& position, std::span<const Vector> known = {});

    /// Follows the dynamics with ever longer implicit steps. It reaches stable states from much farther away.
    std::optional<Vector> relax(Vector position);

    bool isSameState(const Vector& a, const Vector& b);

    /// Whether the vars among the unknowns have a solution that the model means. A var with a range may have any that
    /// lies in it. One without has the sign of the solution that its guess leads to, and no fold in between.
    bool hasIntendedVars(const Vector& position);

private:
    /// The system in which the vars follow the states. Newton's method and the dynamics reach farther there.
    struct WithoutVars;

    WithoutVars& withoutVars();
    Vector statesOf(const Vector& position) const;
    Vector withVarsOf(const Vector& states);
    std::optional<Vector> iterate(Vector position, std::span<const Vector> known);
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
