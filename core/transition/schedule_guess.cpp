#include "transition/schedule_guess.h"

namespace retort {

ScheduleGuess guessLike(const Plan& governed, const ChainDemand& demand) {
    std::vector<Stage> stages = governed.stages;
    // Where every point must be dwelt at, those that the plan passes over make way for copies of the target.
    if (demand.leastDwell > 0 && !demand.mostSteps.array().isFinite().any()) {
        const auto unused = std::stable_partition(stages.begin() + 1, stages.end() - 1,
                                                  [](const Stage& stage) { return !std::isnan(stage.time); });
        std::fill(unused, stages.end() - 1, stages.back());
    }
    ScheduleGuess guess{std::vector<Vector>(stages.size()), Vector::Zero(sizeOf(stages) - 2)};
    std::ranges::transform(stages, guess.points.begin(), [](const Stage& stage) { return stage.law.point; });
    double next = stages.back().time;
    for (int i = sizeOf(stages) - 2; i > 0; --i) {
        if (!std::isnan(stages[i].time)) {
            guess.dwells[i - 1] = std::isnan(next) ? 0 : next - stages[i].time;
            next = stages[i].time;
        }
    }
    return guess;
}

ScheduleGuess guessAlong(const Course& course, double until, const Transition& transition, const ChainDemand& demand) {
    ChainDemand fine = demand;
    fine.points = mostChainPoints;
    const std::vector<Stage> candidates = PointChain(transition, fine, evenPoints(transition, fine)).stages();
    const int inner = demand.points - 2;
    const double dwell = std::max(demand.leastDwell, until / std::max(1, inner));
    ScheduleGuess guess{std::vector(demand.points, transition.target()), Vector::Constant(inner, dwell)};
    guess.points.front() = transition.start;
    LegRunner runner(transition, transition.plant, 100 * searchTolerance);
    Vector states = transition.startStates();
    for (int k = 1; k <= inner; ++k) {
        const Vector wanted = course.positionAt(k * dwell).head(states.size());
        Vector reached = states;
        double least = infinity;
        for (const Stage& candidate : candidates) {
            const Leg leg = runner.run(candidate.law, states, dwell);
            const double miss = (leg.end - wanted).norm() + 10 * std::max(0.0, leg.worstExcess());
            if (leg.fault.empty() && miss < least) {
                least = miss;
                reached = leg.end;
                guess.points[k] = candidate.law.point;
            }
        }
        states = reached;
    }
    return guess;
}

} // namespace retort
