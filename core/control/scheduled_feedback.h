#pragma once

#include "control/scheduled_loop.h"
#include "numerics/linear/matrix.h"

namespace retort {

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
