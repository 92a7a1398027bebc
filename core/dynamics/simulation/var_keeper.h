#pragma once

#include "dynamics/simulation/held_system.h"
#include "numerics/integrators/algebraic_solver.h"
#include "numerics/integrators/root_tracker.h"

namespace retort {

/// Makes the vars of a run meet their balances where the integrator cannot: at the start and after a jump. Both
/// functions leave the switches held at the new values, and return why they failed. Without vars they do nothing.
class VarKeeper {
public:
    /// The tolerances may change, and must outlive it.
    VarKeeper(const Model& model, const Setting& setting, HeldSystem& system, const Tolerances& tolerances);

    std::optional<Diagnostic> start(const Setting& setting, std::span<double> states);

    /// Takes note of the solution just before a jump. The vars continue from it where they can.
    void leave(double time, std::span<const double> states);

    /// Unless it `polishes`, a var that is right to within the tolerances stays as it is. Polishing could take it back
    /// over the threshold that it has just crossed, and fire an event twice.
    std::optional<Diagnostic> follow(const Setting& setting, double time, std::span<double> states, bool polishes);

private:
    std::optional<Diagnostic> settle(const Setting& setting, double time, std::span<double> states, double slack);
    bool solve(const Setting& setting, double time, std::span<double> states, bool isStart);

    const Model& model_;
    HeldSystem& system_;
    const Tolerances& tolerances_;
    std::optional<AlgebraicSolver> solver_;
    std::optional<RootTracker> tracker_;
};

} // namespace retort
