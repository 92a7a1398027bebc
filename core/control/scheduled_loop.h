#pragma once

#include "control/schedule.h"
#include "model/model_draft.h"
#include "numerics/matrix.h"

// The text of a model whose handles follow a schedule, with or without feedback.
namespace retort {

/// A schedule with the model that it was made for.
struct ScheduledPlant {
    ModelSource source;
    std::shared_ptr<const Model> model;
    NamedValues values;
    Schedule schedule;
    std::vector<Range> limits; ///< Of the handles.
    /// With it, the parameter is sampled, and each sample acts one period late.
    std::optional<double> sampleTime;
};

std::string scheduledText(const ScheduledPlant& plant);

/// The handles come from a copy of the steady-state equations that descends the square of its residuals as the plant
/// runs. `targets` has for some outputs a formula in the parameters of `withTargets`. Throws InputError.
std::string gradientFlowText(const ScheduledPlant& plant, const ModelSource& withTargets,
                             const std::vector<std::pair<int, std::string>>& targets, std::optional<double> gain);

struct FeedbackLaw {
    /// LQR's K at each point of the schedule, one row a handle and one column a state; or for minimal control synthesis
    /// the one matrix Ce.
    std::vector<Matrix> gains;
    bool isAdaptive = false;
    double alpha = 1;
    double beta = 0;
    bool saturates = false;
};

/// The weights are one a state and one a handle. Throws InputError where no gain stabilises the point.
Matrix lqrGain(const ScheduledPlant& plant, const SchedulePoint& point, const Vector& stateWeights,
               const Vector& inputWeights);

/// B'P, where P solves Lyapunov's equation for the loop with `gain`.
Matrix adaptationWeights(const ScheduledPlant& plant, const SchedulePoint& point, const Matrix& gain);

struct FeedbackText {
    std::string text;
    std::string lambda; ///< The name of the parameter that scales the feedback.
};

FeedbackText feedbackText(const ScheduledPlant& plant, const FeedbackLaw& law);

} // namespace retort
