#pragma once

#include "dynamics/cycles/collocation.h"
#include "dynamics/simulation/simulation.h"

namespace retort {

/// Runs the model from a position, at its parameter values, for long enough that transients should have died away.
/// The run may stop at a limit of steps; its outputs start with the states.
Simulation runUntilSettled(SteadySystem& system, const Vector& position, const Monitor& monitor);

/// The position at which such a run ends.
Vector endOfRun(SteadySystem& system, const Vector& position, const Monitor& monitor);

/// Whether such a run still goes to and fro at its end, without growing.
bool keepsTurning(const Trajectory& path, const SteadySystem& system);

/// A rough cycle from the end of such a run, if it comes back to where it has been.
std::optional<Cycle> cycleAtEndOf(const Trajectory& path, const SteadySystem& system, double parameter);

} // namespace retort
