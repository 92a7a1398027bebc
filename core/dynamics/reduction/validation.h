#pragma once

#include "dynamics/reduction/reduced_model.h"

namespace retort {

/// Runs of the full and the reduced model under forcing that was not used for training.
struct ReductionValidation {
    ModelWithSetting reduced;
    std::vector<Drive> inputs;
    Simulation fullRun;
    Simulation reducedRun;
    int reducedOutput = 0;           ///< The index of ReductionProblem::output in the reduced model.
    double error = notANumber;       ///< The output's root mean square error. NaN if a run failed.
    double deviation = notANumber;   ///< The output's standard deviation in the full model.
    std::vector<double> groupErrors; ///< The ratio of those two for each group of states.
    double speedUp = notANumber;
    Warnings warnings;
};

/// Throws InputError or Cancelled.
ReductionValidation validateReducedModel(const ReductionProblem& problem, const ReducedModel& reduced,
                                         const Monitor& monitor);

} // namespace retort
