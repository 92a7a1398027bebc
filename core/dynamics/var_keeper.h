#pragma once

#include "dynamics/held_system.h"
#include "numerics/algebraic_solver.h"

namespace retort {

/// Makes the vars of a run meet their balances where the integrator cannot: at the start and after a jump. Both
/// functions leave the switches held at the new values, and return why they failed. Without vars they do nothing.
class VarKeeper {
public:
    VarKeeper(const Model& model, HeldSystem& system, Tolerances tolerances);

    std::optional<Diagnostic> start(const Setting& setting, std::span<double> states);

    /// A var that is right to within the tolerances stays as it is. Polishing it could take it back over the threshold
    /// that it has just crossed, and fire an event twice.
    std::optional<Diagnostic> follow(const Setting& setting, double time, std::span<double> states);

private:
    std::optional<Diagnostic> settle(const Setting& setting, double time, std::span<double> states, double slack);

    const Model& model_;
    HeldSystem& system_;
    Tolerances tolerances_;
    std::optional<AlgebraicSolver> solver_;
};

} // namespace retort
