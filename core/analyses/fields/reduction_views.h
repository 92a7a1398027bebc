#pragma once

#include "analyses/fields/reduction_trial.h"

namespace retort {

/// The test run, the energy spectrum and the mode shapes, as figures and as tables; and the table of time scales.
void addReductionViews(Result& result, const Request& request, const ReducedModel& reduced,
                       const ReductionTrial& trial);

/// The reduced model's diagram on top of the full one's, and their special points side by side. Throws Cancelled.
void addDiagramOverlay(Result& result, const Request& request, const ReducedModel& reduced);

} // namespace retort
