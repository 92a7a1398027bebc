#pragma once

#include "analyses/api/analysis.h"
#include "dynamics/simulation/simulation.h"

namespace retort {

/// A sentence with the final values of the shown outputs.
std::string endOfRunText(const Request& request, const Simulation& simulation);

/// A sentence on what the final values do not show: a sustained oscillation, or else an overshoot. Empty if there is
/// neither. It describes this run only, and does not prove a limit cycle.
std::string transientText(const Request& request, const Trajectory& path);

} // namespace retort
