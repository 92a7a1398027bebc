#pragma once

#include "analyses/api/analysis.h"
#include "dynamics/branches/steady_diagram.h"
#include "dynamics/simulation/simulation.h"

// Each check does the work again on finer grids, and adds to the result what has changed. Unless the option asks for
// it, it only offers to, and warns of what is doubtful at a glance.
namespace retort {

OptionSpec gridCheckOption();

/// Throws InputError if a check is asked of a model that cannot have one.
void requireCheckableGrid(const Request& request);

void checkGridOfRun(Result& result, const Request& request, const Setting& setting, SimulationOptions options);
void checkGridOfSteadyStates(Result& result, const Request& request, const std::vector<SteadyState>& found);
void checkGridOfDiagram(Result& result, const Request& request, const Diagram& diagram, DiagramOptions options);

} // namespace retort
