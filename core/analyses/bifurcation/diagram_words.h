#pragma once

#include "analyses/api/analysis.h"
#include "dynamics/branches/thresholds.h"

namespace retort {

/// Lists the special points: "The continuation found folds at Tc = 298.08 and 303.23 K."
std::string specialPointsText(const Diagram& diagram, const Parameter& parameter);

/// The same, followed by the limits at which a branch runs to infinity, and by the lines of neutral states.
std::string diagramConclusion(const Model& model, const Diagram& diagram, const Parameter& parameter);

/// Adds the table `thresholds` to a result, and as findings, one sentence for each threshold and for each way in which
/// the search fell short.
void describeThresholds(Result& result, const Request& request, const Diagram& diagram, FreeParameter parameter,
                        const std::vector<Threshold>& thresholds);

} // namespace retort
