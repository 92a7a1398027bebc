#include "transition/methods.h"

#include "support/text.h"

namespace retort {
namespace {

constexpr double backOff = 2e-5;
/// Cost and limits count over this many horizons, or a plan could gain by postponing a runaway beyond the first.
constexpr double watchedHorizons = 3;

/// A schedule from which the search starts.
struct ScheduleGuess {
    std::vector<Vector> points;
    Vector dwells; ///< One per inner point.
};

/// The points of a plan under the governor, with the time that it spends at each.
ScheduleGuess guessLike(const Plan& governed, const ChainSpec& spec) {
    std::vector<Stage> stages = governed.stages;
    // With a minimum dwell time, the points that the plan skips are replaced by copies of the target.
    if (spec.leastDwell > 0 && !spec.mostSteps.array().isFinite().any()) {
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

/// The points of the route whose laws, with equal dwell times, keep the plant nearest to a trajectory up to `until`.
ScheduleGuess guessAlong(const PlantTrajectory& trajectory, double until, const Transition& transition,
                         const ChainSpec& spec) {
    ChainSpec fine = spec;
    fine.points = mostChainPoints;
    const std::vector<Stage> candidates = PointChain(transition, fine, evenPoints(transition, fine)).stages();
    const int inner = spec.points - 2;
    const double dwell = std::max(spec.leastDwell, until / std::max(1, inner));
    ScheduleGuess guess{std::vector(spec.points, transition.target()), Vector::Constant(inner, dwell)};
    guess.points.front() = transition.start;
    SegmentRunner runner(transition, transition.plant, 100 * searchTolerance);
    Vector states = transition.startStates();
    for (int k = 1; k <= inner; ++k) {
        const Vector wanted = trajectory.positionAt(k * dwell).head(states.size());
        Vector reached = states;
        double least = infinity;
        for (const Stage& candidate : candidates) {
            const ControlSegment segment = runner.run(candidate.law, states, dwell);
            const double error = (segment.end - wanted).norm() + 10 * std::max(0.0, segment.worstExcess());
            if (segment.stopReason.empty() && error < least) {
                least = error;
                reached = segment.end;
                guess.points[k] = candidate.law.point;
            }
        }
        states = reached;
    }
    return guess;
}

/// The cost and constraints of a switched trajectory. The unknowns are the chain's offsets and the inner dwell times.
class SwitchedTrajectory {
public:
    SwitchedTrajectory(const Transition& transition, PointChain& chain, double timeScale, double switchingTime)
        : transition_(transition), chain_(chain), runner_(transition, transition.plant, searchTolerance),
          timeScale_(timeScale), switchingTime_(switchingTime) {}

    bool evaluate(const Vector& unknowns, Vector& values, Matrix& gradients) {
        if (!chain_.moveTo(unknowns)) {
            return false;
        }
        const int size = transition_.plant.size();
        const int segments = sizeOf(chain_.waypoints()) - 1;
        const int segmentRows = rowsPerLimit * sizeOf(transition_.pathLimits);
        dwells_ = timeScale_ * unknowns.tail(segments - 1);
        values.setZero(2 + segments * segmentRows + chain_.limitCount());
        gradients.setZero(values.size(), unknowns.size());
        // A chain without inner points has no unknowns, and Eigen cannot take rows of a matrix without columns.
        const bool hasUnknowns = unknowns.size() > 0;
        Vector states = transition_.startStates();
        Matrix stateJacobian = Matrix::Zero(size, unknowns.size());
        for (int k = 0; k < segments; ++k) {
            Matrix jacobian;
            const ControlSegment segment = runSegment(k, states, stateJacobian, jacobian);
            if (!segment.stopReason.empty()) {
                return false;
            }
            states = segment.end;
            stateJacobian = jacobian.topRows(size);
            values[0] += segment.cost;
            for (int row = 0; row < segmentRows; ++row) {
                const Limit& limit = transition_.pathLimits[row % sizeOf(transition_.pathLimits)];
                values[2 + k * segmentRows + row] = segment.excesses[row] + limit.backOff(backOff);
            }
            if (hasUnknowns) {
                gradients.row(0) += jacobian.row(size);
                gradients.middleRows(2 + k * segmentRows, segmentRows) = jacobian.bottomRows(segmentRows);
            }
        }

        const Vector halfGradient = chain_.waypoints().back().law.costToGo * states;
        values[0] += halfGradient.dot(states);
        values[1] = (dwells_.sum() - switchingTime_) / transition_.horizon;
        chain_.writeLimits(values, gradients);
        if (hasUnknowns) {
            gradients.row(0) += 2 * halfGradient.transpose() * stateJacobian;
            gradients.row(1).tail(segments - 1).setConstant(timeScale_ / transition_.horizon);
        }
        return true;
    }

    /// The stages of the last evaluation, with their switching times.
    std::vector<Stage> stages() const {
        std::vector<Stage> stages = chain_.stages();
        for (int i = 1; i < sizeOf(stages); ++i) {
            stages[i].time = dwells_.head(i - 1).sum();
        }
        return stages;
    }

private:
    /// Sets `jacobian` to the derivatives of the segment's results with respect to the unknowns.
    ControlSegment runSegment(int k, const Vector& states, const Matrix& stateJacobian, Matrix& jacobian) {
        const Waypoint& waypoint = chain_.waypoints()[k + 1];
        const bool isLast = k == dwells_.size();
        const double duration =
            isLast ? std::max(0.0, watchedHorizons * transition_.horizon - dwells_.sum()) : dwells_[k];
        // The target is fixed, but a segment gets a Jacobian only if its law has a parameter.
        ControlSegment segment =
            runner_.run(waypoint.law, states, duration,
                        {.perturbed = isLast ? std::span(&waypoint.law, 1) : std::span(waypoint.perturbed)});
        jacobian = segment.jacobian.leftCols(states.size()) * stateJacobian;
        if (isLast) {
            jacobian.rightCols(dwells_.size()).colwise() -= timeScale_ * segment.jacobian.rightCols<1>();
        } else {
            jacobian.middleCols(chain_.firstOffsetOf(k + 1), sizeOf(waypoint.perturbed)) +=
                segment.jacobian.middleCols(states.size(), sizeOf(waypoint.perturbed));
            jacobian.col(chain_.offsetCount() + k) += timeScale_ * segment.jacobian.rightCols<1>();
        }
        return segment;
    }

    const Transition& transition_;
    PointChain& chain_;
    SegmentRunner runner_;
    double timeScale_;
    double switchingTime_;
    Vector dwells_;
};

/// Descends from one start after another, and keeps the best schedule that it meets.
class ScheduleSearch {
public:
    ScheduleSearch(const Transition& transition, const ChainSpec& spec, const PlanListener& listener)
        : transition_(transition), spec_(spec), listener_(listener) {
        costScale_ = transition.costScale(targetLaw(transition).costToGo);
        timeScale_ = std::clamp(costScale_ / transition.costRate(transition.atStart), 1e-9 * transition.horizon,
                                transition.horizon / 4);
    }

    /// The cost of a guess, with a penalty for violated limits.
    double rankOf(const ScheduleGuess& guess) const {
        PointChain chain(transition_, spec_, guess.points);
        Vector unknowns(chain.offsetCount() + guess.dwells.size());
        unknowns << Vector::Zero(chain.offsetCount()), guess.dwells.cwiseMax(spec_.leastDwell) / timeScale_;
        Vector values;
        Matrix gradients;
        const bool isDefined = SwitchedTrajectory(transition_, chain, timeScale_, switchingTimeOf(sizeOf(guess.dwells)))
                                   .evaluate(unknowns, values, gradients);
        return isDefined ? values[0] * (1 + 10 * std::max(0.0, values.tail(values.size() - 1).maxCoeff())) : infinity;
    }

    /// The first guess, unless another is at least 10 % better.
    ScheduleGuess bestOf(const std::vector<ScheduleGuess>& guesses) const {
        std::vector<double> ranks(guesses.size());
        std::ranges::transform(guesses, ranks.begin(), std::bind_front(&ScheduleSearch::rankOf, this));
        ranks.front() *= 0.9;
        return guesses[std::ranges::min_element(ranks) - ranks.begin()];
    }

    ScheduleGuess evenlyTimed(const std::vector<Vector>& points) const {
        const int inner = sizeOf(points) - 2;
        std::vector<ScheduleGuess> guesses;
        for (const double scales : {2.0, 1.0, 4.0, 7.0, 12.0, 20.0}) {
            const double dwell = std::min(scales * timeScale_, switchingTimeOf(inner)) / std::max(1, inner);
            guesses.insert(guesses.end(), {points, Vector::Constant(inner, dwell)});
        }
        return bestOf(guesses);
    }

    void descendFrom(const ScheduleGuess& start, const Monitor& monitor) {
        const int inner = sizeOf(start.points) - 2;
        PointChain chain(transition_, spec_, start.points);
        SwitchedTrajectory trajectory(transition_, chain, timeScale_, switchingTimeOf(inner));
        const auto keepIfBest = [&](const Merit& merit) {
            if (merit.isBetterThan(best_)) {
                best_ = merit;
                bestStages_ = trajectory.stages();
                listener_([this] { return planOf(transition_, transition_.plant, bestStages_); });
            }
        };
        chain.optimise(
            {.evaluate = std::bind_front(&SwitchedTrajectory::evaluate, &trajectory),
             .bounds = std::vector(inner, Range{spec_.leastDwell / timeScale_, transition_.horizon / timeScale_}),
             .costScale = costScale_,
             .onEvaluation = keepIfBest},
            start.dwells.cwiseMax(spec_.leastDwell).cwiseMin(transition_.horizon) / timeScale_, monitor);
    }

    Plan bestPlan() const {
        if (bestStages_.empty()) {
            Plan plan = targetLawPlan(transition_);
            plan.failure =
                Message("no-plan", "no schedule could be run to the horizon, so only the target's law is used");
            return plan;
        }
        Plan plan = planOf(transition_, transition_.plant, bestStages_);
        const bool hasSteps = spec_.mostSteps.array().isFinite().any();
        const auto isBrief = [this](const Stage& one, const Stage& next) {
            return next.time - one.time < 1e-6 * transition_.horizon;
        };
        if (hasSteps && std::ranges::adjacent_find(plan.stages, isBrief) != plan.stages.end()) {
            plan.remark =
                "The dynamic schedule spends no time at some points, which defeats 'max_step'. Set 'min_dwell'.";
        }
        if (best_.violation > 1e-4) {
            plan.failure =
                Message("no-plan", "no schedule of " + counted(sizeOf(bestStages_), "point") +
                                       " was found that keeps the limits" + (hasSteps ? " and 'max_step'" : ""));
        }
        return plan;
    }

private:
    double switchingTimeOf(int inner) const {
        return std::max(switchingShare * transition_.horizon, inner * spec_.leastDwell);
    }

    const Transition& transition_;
    const ChainSpec& spec_;
    const PlanListener& listener_;
    double costScale_ = 1;
    double timeScale_ = 1;
    Merit best_;
    std::vector<Stage> bestStages_;
};

} // namespace

Plan planDynamic(const Transition& transition, const ChainSpec& spec, const Monitor& monitor,
                 const PlanListener& listener) {
    ScheduleSearch search(transition, spec, listener);
    const auto searchFrom = [&](double progress, const std::function<ScheduleGuess()>& guess) {
        if (!monitor.isCancelled()) {
            search.descendFrom(guess(), monitor);
            monitor.reportProgress(progress);
        }
    };
    search.descendFrom(search.evenlyTimed(greedyPoints(transition, spec)), monitor);
    monitor.reportProgress(0.3);
    searchFrom(0.6, [&] { return search.evenlyTimed(evenPoints(transition, spec)); });
    if (targetLawPlan(transition).succeeds(transition) && search.bestPlan().succeeds(transition)) {
        return search.bestPlan();
    }
    // In a hard case, further starts come from predictive control, which is cheap, and a governor, which is safe.
    const Transition free = withFreeInputs(transition);
    const PredictionGrid grid = usualGrid(free, {}, usualMoves);
    const PlantTrajectory guide =
        (!refusalOfGrid(free, grid) ? controlPredictively(free, free.plant, spec, grid, monitor.withoutProgress(), {})
                                    : search.bestPlan())
            .trajectory;
    const auto guided = [&](const ChainSpec& own) {
        const double arrival = std::fmin(guide.arrivalTime(transition), switchingShare * transition.horizon);
        return search.bestOf({guessAlong(guide, 0.8 * arrival, transition, own),
                              guessAlong(guide, 0.6 * arrival, transition, own),
                              guessAlong(guide, arrival, transition, own)});
    };
    searchFrom(0.8, [&] { return guided(spec); });
    ChainSpec more = spec;
    more.points = std::min(2 * spec.points, mostChainPoints);
    if (spec.mayAddPoints && more.points * spec.leastDwell < transition.horizon &&
        !search.bestPlan().succeeds(transition)) {
        searchFrom(0.9, [&] { return guided(more); });
    }
    if (!search.bestPlan().succeeds(transition)) {
        searchFrom(1, [&] { return guessLike(conservativePlan(transition, spec, monitor), spec); });
    }
    return search.bestPlan();
}

} // namespace retort
