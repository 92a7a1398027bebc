#pragma once

#include "control/tuning.h"

namespace retort {

/// What a measured step response tells of the process, in spite of noise, outliers and a drifting baseline.
struct StepFit {
    /// The readings less the drift, with the levels and the tangent of `process`. If it has a refusal, the readings are
    /// as they were given, and the other members mean nothing.
    StepResponse response;
    ProcessModel process; ///< Of second order only if the readings call for that.
    LagModel firstOrder;
    /// First order, with as long a dead time and as short a time constant as the readings allow.
    LagModel worstCase;
    double drift = 0; ///< Of the baseline, per unit of time; zero unless the readings call for one.
    double noise = 0; ///< The standard deviation about `process`, without the outliers.
    int outlierCount = 0;
    /// As misfitOf, for `firstOrder`, but of a running median of the residuals, to which noise adds little.
    double lackOfFit = 0;

    /// On `process` and `firstOrder` with a margin, and on `worstCase`.
    StabilityTest stabilityTest() const;
};

/// `time` rises, and counts from the step. Throws Cancelled.
StepFit fitStep(std::vector<double> time, std::vector<double> output, double step, const Monitor& monitor);

} // namespace retort
