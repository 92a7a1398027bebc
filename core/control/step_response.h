#pragma once

#include "model/model.h"
#include "support/monitor.h"

namespace retort {

/// An output after a step of an input at t = 0.
struct StepResponse {
    std::vector<double> time; ///< A measured response may start before the step.
    std::vector<double> output;
    double step = 1;
    double before = 0;
    double after = notANumber;
    /// The inflection point: where the output moves fastest towards `after`.
    double steepestTime = 0;
    double steepestOutput = 0;
    double steepestSlope = 0;
    std::optional<Message> refusal; ///< Why there is no final value and no tangent.

    double gain() const { return (after - before) / step; }
};

/// The refusals of a response that has not settled by `time`.
Message stillOscillating(double time);
Message stillMoving(double direction, double time);

/// Starts from the steady state `setting.initial`. Without `until`, it runs until the output has settled.
StepResponse simulatedStep(const Model& model, Setting setting, int input, double step, int output,
                           std::optional<double> until, const Monitor& monitor);

struct LinearStep {
    StepResponse response;
    /// The limit of the gain for small steps. If there is none it is NaN, and the response is that to the first step.
    double gain = notANumber;
};

/// The largest step of 1 %, 0.1 %, ... of the input, within its range, whose gain is within 2 % of the next one's.
LinearStep linearStep(const Model& model, const Setting& setting, int input, int output, const Monitor& monitor);

/// Sets the steepest point of `response` from noise-free readings of it.
void findTangent(StepResponse& response, const StepResponse& readings);

/// First order plus dead time (FOPDT): gain exp(-deadTime s) / (1 + timeConstant s).
struct FopdtModel {
    double gain = 0;
    double timeConstant = 0;
    double deadTime = 0;

    /// The change of the output for a unit step.
    double responseAt(double time) const;
};

FopdtModel byTangent(const StepResponse& response);
FopdtModel byLeastSquares(const StepResponse& response);

/// The root mean square of the residuals, as a fraction of the whole change.
double misfitOf(const FopdtModel& model, const StepResponse& response);

} // namespace retort
