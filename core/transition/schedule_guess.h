#pragma once

#include "transition/point_chain.h"

// Schedules from which the search for the best one starts.
namespace retort {

struct ScheduleGuess {
    std::vector<Vector> points;
    Vector dwells; ///< One an inner point.
};

/// The points of a governed plan, with the time that it spends at each.
ScheduleGuess guessLike(const Plan& governed, const ChainDemand& demand);

/// Points of the route whose laws, each for the same time, keep the plant nearest to a course until `until`.
ScheduleGuess guessAlong(const Course& course, double until, const Transition& transition, const ChainDemand& demand);

} // namespace retort
