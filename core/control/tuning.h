#pragma once

#include "control/step_response.h"
#include <complex>

namespace retort {

/// Second order with a zero and dead time: gain (1 + lead s) exp(-deadTime s) / (1 + lag s + shape (lag s)^2).
struct ProcessModel {
    double gain = 1;
    double lag = 1; ///< The sum of the time constants.
    double deadTime = 0;
    double shape = 0; ///< 0 for first order, 1/4 for two equal time constants; above that it oscillates.
    double lead = 0;  ///< Negative for an inverse response.

    static ProcessModel of(const FopdtModel& model) { return {model.gain, model.timeConstant, model.deadTime}; }

    /// The change of the output for a unit step.
    double responseAt(double time) const;

    /// The time constant of the slower mode, or of the envelope of the oscillation.
    double decayTime() const;

    /// The logarithm of the frequency response over the gain. Its imaginary part is the phase, continuous from zero.
    std::complex<double> logResponseAt(double frequency) const;
};

/// The derivative time over the time constant of its filter, unless the user says otherwise.
inline constexpr double usualFilterRatio = 10;

/// Settings for the parallel form Kc (e + integral of e / Ti + Td e'). A term that is not used has NaN.
struct Tuning {
    std::string rule;
    std::string controller;
    double gain = notANumber; ///< Always positive; the action gives the sign.
    double integralTime = notANumber;
    double derivativeTime = notANumber;
};

/// Whether a controller gives a stable loop.
using StabilityTest = std::function<bool(const Tuning&)>;

/// By Bode's criterion: the phase lag is less than 180 degrees wherever the loop's gain reaches 1. A loop that is only
/// conditionally stable does not pass.
bool isStableOn(const ProcessModel& process, const Tuning& tuning);

/// By the eigenvalues of the model, linearised at the steady state `setting.initial`, under the action that suits
/// `response`. A model of more than mostDenseStates is judged by the least-squares fit of the response.
StabilityTest linearisedTest(const Model& model, const Setting& setting, int input, int output,
                             const StepResponse& response);

struct Tunings {
    std::vector<Tuning> offered;
    std::vector<Tuning> unstable;
    double closedLoopTime = 0; ///< The closed-loop time constant of Skogestad's rule (SIMC).
    bool isDetuned = false;    ///< That time constant was lengthened to keep the loop stable.
    bool hasDeadTime = true;   ///< If false, only the SIMC P and PI settings exist.
};

/// Cohen-Coon, Ziegler-Nichols and SIMC, each for P, PI and PID. Unless it is given, SIMC's closed-loop time is the
/// dead time, or as much longer as its PI needs to pass the test at 1.5 times its gain.
Tunings tuningsOf(const FopdtModel& model, std::optional<double> closedLoopTime, const StabilityTest& isStable);

/// A stricter test, which the controller must also pass with 10 % more gain.
StabilityTest withGainMargin(StabilityTest isStable);

} // namespace retort
