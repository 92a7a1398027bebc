#pragma once

#include "analyses/api/analysis.h"
#include "dynamics/branches/steady_diagram.h"
#include "dynamics/reduction/comparison.h"

// Each check repeats an analysis on finer grids, and adds the differences to its result. Without the option
// `check_grid`, it only offers the check and adds the warnings that need no second solution.
namespace retort {

OptionSpec gridCheckOption();

/// Throws InputError if a check is asked of a model that cannot have one.
void requireCheckableGrid(const Request& request);

void checkGridOfRun(Result& result, const Request& request, const Setting& setting, SimulationOptions options);
void checkGridOfSteadyStates(Result& result, const Request& request, const std::vector<SteadyState>& found);
void checkGridOfDiagram(Result& result, const Request& request, const Diagram& diagram, DiagramOptions options);

/// `first` and `second` name the columns of the two diagrams.
Table tableOfPairs(std::string name, const std::vector<PointPair>& pairs, const Parameter& parameter, std::string first,
                   std::string second);

} // namespace retort
