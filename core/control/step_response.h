#pragma once

#include "model/model.h"
#include "support/monitor.h"

namespace retort {

/// An output after a step of an input at t = 0.
struct StepResponse {
    std::vector<double> time; ///< A measured one may start before the step.
    std::vector<double> output;
    double step = 1;
    double before = 0;
    double after = notANumber;
    /// Where it moves fastest towards `after`.
    double steepestTime = 0;
    double steepestOutput = 0;
    double steepestSlope = 0;
    std::string refusal; ///< Why it has no `after` and no tangent; empty if it has.
};

/// From the steady state `setting.initial`. Without `until` it runs for as long as the output takes.
StepResponse simulatedStep(const Model& model, Setting setting, int input, double step, int output,
                           std::optional<double> until, const Monitor& monitor);

/// `time` rises, and counts from the step. The slope is taken over as many readings as their noise asks for.
StepResponse measuredStep(std::vector<double> time, std::vector<double> output, double step);

/// First order plus dead time.
struct LagModel {
    double gain = 0;
    double timeConstant = 0;
    double deadTime = 0;

    /// The change of the output for a unit step.
    double responseAt(double time) const;
};

LagModel byTangent(const StepResponse& response);
LagModel byLeastSquares(const StepResponse& response);

/// The root mean square of what the model leaves, as a share of the whole change.
double misfitOf(const LagModel& model, const StepResponse& response);

/// For Kc (e + integral of e / Ti + Td e'). What does not apply is NaN.
struct Tuning {
    std::string rule;
    std::string controller;
    double gain = notANumber; ///< Positive.
    double integralTime = notANumber;
    double derivativeTime = notANumber;
};

/// Cohen-Coon, Ziegler-Nichols and SIMC, each for P, PI and PID. Only SIMC can do without a dead time.
std::vector<Tuning> tuningsOf(const LagModel& model, std::optional<double> closedLoopTime);

} // namespace retort
