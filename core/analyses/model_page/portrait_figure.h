#pragma once

#include "analyses/api/analysis.h"
#include "dynamics/simulation/simulation.h"
#include "dynamics/steady/steady_states.h"

namespace retort {

/// The runs from the option `starts`: further initial points in the plane of `phase_x` and `phase_y`.
std::vector<Simulation> runsFromStarts(const Request& request, const SimulationOptions& options);

/// Runs and steady states in the plane of `phase_x` and `phase_y`, with nullclines and flow if those are a model's only
/// two states. A model of one state gets its rate against the state instead.
Figure portraitFigure(const Request& request, const Simulation& run, const std::vector<Simulation>& otherRuns,
                      const SteadyStates& steady);

} // namespace retort
