#pragma once

#include "analyses/api/analysis.h"
#include "dynamics/reduction/reduced_model.h"

namespace retort {

/// Adds figures and tables of the test run, the energy spectrum and the mode shapes, and the table of time scales.
void addReductionViews(Result& result, const Request& request, const ReducedModel& reduced,
                       const ReductionValidation& validation);

/// Adds the bifurcation diagrams of both models in one figure, and a table of their special points. Throws Cancelled.
void addDiagramOverlay(Result& result, const Request& request, const ReducedModel& reduced);

} // namespace retort
