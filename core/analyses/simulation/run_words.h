#pragma once

#include "analyses/api/analysis.h"
#include "dynamics/simulation/simulation.h"

namespace retort {

/// Where the shown outputs stand at the end of the run.
std::string endOfRunText(const Request& request, const Simulation& simulation);

/// What those end values hide: an even oscillation, or else a swing beyond both start and end. Empty if there is none.
/// It tells of this run alone, and proves no cycle.
std::string courseOfRunText(const Request& request, const Trajectory& path);

} // namespace retort
