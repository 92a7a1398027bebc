#pragma once

#include "control/scheduled_loop.h"
#include "numerics/linear/matrix.h"

namespace retort {

struct FeedbackLaw {
    /// For LQR, K at each point of the schedule, with a row per input and a column per state. For minimal control
    /// synthesis (Stoten and Benchoubane 1990), the single matrix Ce.
    std::vector<Matrix> gains;
    bool isAdaptive = false;
    double alpha = 1;
    double beta = 0;
    bool saturates = false;
};

/// K = R^-1 B' P for diagonal weights Q and R. Throws InputError if no gain stabilises the point.
Matrix lqrGain(const ScheduledPlant& plant, const SchedulePoint& point, const Vector& stateWeights,
               const Vector& inputWeights);

/// Ce = B' P, where P solves the Lyapunov equation P Am + Am' P = -I for the reference loop Am = A - B `gain`.
Matrix adaptationWeights(const ScheduledPlant& plant, const SchedulePoint& point, const Matrix& gain);

struct FeedbackText {
    std::string text;
    std::string lambda; ///< The name of the parameter that scales the feedback.
};

FeedbackText feedbackText(const ScheduledPlant& plant, const FeedbackLaw& law);

} // namespace retort
