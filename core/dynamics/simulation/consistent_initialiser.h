#pragma once

#include "dynamics/simulation/switched_system.h"
#include "numerics/integrators/algebraic_solver.h"
#include "numerics/integrators/root_tracker.h"

namespace retort {

/// Computes consistent values of the vars (the algebraic unknowns) at the start of a run and after a jump. `start` and
/// `reinitialise` leave the switches held at the new values, and return the cause of a failure. They do nothing in a
/// model without vars.
class ConsistentInitialiser {
public:
    /// The arguments must outlive it. The setting and the tolerances may change.
    ConsistentInitialiser(const Model& model, const Setting& setting, SwitchedSystem& system,
                          const Tolerances& tolerances);

    std::optional<Diagnostic> start(std::span<double> states);

    /// Records the solution just before a jump. The vars continue on its branch where they can.
    void rememberSolution(double time, std::span<const double> states);

    /// A var that is correct within the tolerances stays as it is, unless `refines` is set. Refining it could move it
    /// back over the threshold that it has just crossed, and fire an event twice.
    std::optional<Diagnostic> reinitialise(double time, std::span<double> states, bool refines);

private:
    std::optional<Diagnostic> solveWithSwitches(double time, std::span<double> states, double slack);
    bool solve(double time, std::span<double> states, bool isStart);

    const Model& model_;
    const Setting& setting_;
    SwitchedSystem& system_;
    const Tolerances& tolerances_;
    std::optional<AlgebraicSolver> solver_;
    std::optional<RootTracker> tracker_;
};

} // namespace retort
