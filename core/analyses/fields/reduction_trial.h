#pragma once

#include "analyses/fields/reduced_model.h"

namespace retort {

/// The full and the reduced model under forcing that the modes have not seen.
struct ReductionTrial {
    Variant reduced;
    std::vector<Drive> drives;
    Simulation fullRun;
    Simulation reducedRun;
    int fullOutput = 0;
    int reducedOutput = 0;
    double error = notANumber;       ///< The root mean square, of the output. NaN if a run failed.
    double spread = notANumber;      ///< The output's standard deviation in the full model.
    std::vector<double> groupErrors; ///< For each group, the same ratio.
    double speedUp = notANumber;
    std::optional<Diagnostic> failure; ///< Of the full model.
    Warnings warnings;
};

/// Throws InputError or Cancelled.
ReductionTrial trialOf(const Request& request, const ReducedModel& reduced);

} // namespace retort
