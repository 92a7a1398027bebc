#pragma once

#include "dynamics/branches/steady_diagram.h"
#include "dynamics/cycles/collocation.h"
#include "dynamics/simulation/simulation.h"

// The search by simulation, for stable steady states and for the limit cycles that no bifurcation leads to.
namespace retort {

/// Runs the model from a position, at its parameter values, for long enough that transients should have died away.
/// The run may stop at a limit of steps; its outputs start with the states.
Simulation runUntilSettled(SteadySystem& system, const Vector& position, const Monitor& monitor);

/// The position at which such a run ends.
Vector endOfRun(SteadySystem& system, const Vector& position, const Monitor& monitor);

/// Whether such a run still oscillates at its end, without growing.
bool keepsOscillating(const Trajectory& path, const SteadySystem& system);

/// A rough cycle from the end of such a run, if it comes back to where it has been.
std::optional<Cycle> cycleAtEndOf(const Trajectory& path, const SteadySystem& system, double parameter);

/// Parameter values, spread over the range, at which such runs are started.
std::vector<double> spreadProbes(const DiagramOptions& options);

/// One further value in each gap between special points in which no stable regime is known, however narrow it is.
std::vector<double> probesOfGaps(const Diagram& diagram, const DiagramOptions& options);

/// The starts of runs at one value: the user's initial values, a point far from them, and a point beside each unstable
/// steady state. `sample` seeds their random offsets.
std::vector<Vector> startsAt(const Diagram& diagram, const SteadySystem& system, double parameter, int sample);

} // namespace retort
