#pragma once

#include "estimation/observability.h"
#include "support/monitor.h"

// Observability along a trajectory, from runs with slightly different starts. They pass through events and switches as
// any run does.
namespace retort {

struct RunResponses {
    std::vector<double> times;               ///< Even ones.
    std::vector<std::vector<double>> states; ///< At each.
    /// Below the even times come some early ones, at which fast modes still show.
    Responses responses;
    Responses errors; ///< Of those, estimated from a second size of the disturbance.
    std::optional<Diagnostic> failure;
};

/// Throws Cancelled.
RunResponses runResponsesOf(const ObservedModel& observed, double until, const Monitor& monitor);

/// What the whole run tells of its start, as far as its accuracy shows.
struct RunSight {
    int rank = 0;
    std::vector<int> hiddenStates;
};

RunSight runSightOf(const RunResponses& run, const std::vector<int>& sensors);

} // namespace retort
