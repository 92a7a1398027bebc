#pragma once

#include "control/pid.h"

namespace retort {

struct LoopPerformance {
    double offset = notANumber;    ///< The final value less the setpoint; NaN if the loop does not settle.
    double peakError = notANumber; ///< The error of the largest magnitude, with its sign.
    double overshoot = notANumber; ///< Beyond the final value, as a fraction of the change.
    double settlingTime = notANumber;
    double absoluteError = notANumber; ///< The integral of the absolute error (IAE) over the run.
};

/// What happens at t = 0, and how the response is measured.
struct TrialSpec {
    NamedValues disturbance;
    std::optional<double> setpointStep; ///< Without it, the setpoint steps by up to 1 % if nothing else moves.
    std::optional<double> until;
    std::optional<double> band; ///< The settling band. Without it, 2 % of the largest distance from the final value.
};

struct PidTrial {
    bool startsAtSetpoint = false;
    double setpointStep = 0;
    double setpoint = 0; ///< After the step.
    double until = 0;
    std::vector<LabelledRun> runs; ///< The open loop, and then P, PI and PID as far as the law has these terms.
    std::vector<LoopPerformance> performances;
};

/// Simulates the response from the plant's operating point. Throws InputError or Cancelled.
PidTrial tryPid(PidLoops& loops, const PidLaw& law, const TrialSpec& spec);

} // namespace retort
