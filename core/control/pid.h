#pragma once

#include "dynamics/simulation/simulation.h"
#include "model/editing/model_draft.h"

namespace retort {

struct PidLaw {
    int handle = 0;   ///< A parameter, whose value is the bias.
    int measured = 0; ///< An output.
    double setpoint = 0;
    bool isDirect = false; ///< The handle rises with the measurement.
    double gain = 1;
    std::optional<double> integralTime;
    std::optional<double> derivativeTime;
    double filterRatio = 10; ///< The derivative time over that of its filter.
    Range limits;
};

/// The names that a PID's parameters got in the closed loop.
struct PidNames {
    std::string gain;
    std::string setpoint;
};

PidNames addPid(ModelDraft& draft, const Model& model, const Setting& setting, const PidLaw& law,
                const std::string& timeUnit);

struct LoopPerformance {
    double offset = notANumber;    ///< The measurement's end value less the setpoint; NaN if it does not settle.
    double peakError = notANumber; ///< The error of the greatest size.
    double overshoot = notANumber; ///< Beyond the end value, as a share of the way to it.
    double settlingTime = notANumber;
    double absoluteError = notANumber; ///< Its integral over the run.
};

/// `end` is the output at the steady state that the run tends to, if there is one. Without a `band`, the output has
/// settled within 2 % of its greatest distance from that.
LoopPerformance performanceOf(const Simulation& run, int output, double setpoint, double end,
                              std::optional<double> band);

} // namespace retort
