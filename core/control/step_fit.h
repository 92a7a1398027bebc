#pragma once

#include "control/tuning.h"

namespace retort {

/// A process model fitted to a measured step response, robustly against noise, outliers and a drifting baseline.
struct StepFit {
    /// The readings less the drift, with the levels and the tangent of `process`. If it has a refusal, the readings are
    /// as they were given, and the other members mean nothing.
    StepResponse response;
    ProcessModel process; ///< It is of second order only if that fits significantly better.
    FopdtModel firstOrder;
    /// First order, with as long a dead time and as short a time constant as the readings allow.
    FopdtModel worstCase;
    double drift = 0; ///< The slope of the baseline; zero unless a drift fits significantly better.
    double noise = 0; ///< The standard deviation about `process`, without the outliers.
    int outlierCount = 0;
    /// Like misfitOf for `firstOrder`, but from a running median of the residuals, which suppresses the noise.
    double lackOfFit = 0;

    /// Requires stability on `process` and `firstOrder` with a gain margin, and on `worstCase` without one.
    StabilityTest stabilityTest() const;
};

/// `time` is ascending, and zero at the step. Throws Cancelled.
StepFit fitStep(std::vector<double> time, std::vector<double> output, double step, const Monitor& monitor);

struct InputStep {
    double time = 0;
    double size = 1;
};

/// The step in the readings of an input; nothing unless they make exactly one.
std::optional<InputStep> findInputStep(const std::vector<double>& times, const std::vector<double>& values,
                                       const std::vector<double>& responseTimes);

} // namespace retort
