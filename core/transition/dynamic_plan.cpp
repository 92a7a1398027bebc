#include "transition/dynamic_plan.h"

#include "support/text.h"
#include "transition/predictive.h"
#include "transition/schedule_guess.h"
#include "transition/static_plan.h"

namespace retort {
namespace {

constexpr double backOff = 2e-5;
/// Cost and limits count beyond the horizon too, or a plan could gain by putting a runaway off until then.
constexpr double watchedHorizons = 3;

/// The cost and limits of a chain's course, in its offsets and then the dwell at each inner point.
class SwitchedCourse {
public:
    SwitchedCourse(const Transition& transition, PointChain& chain, double timeScale, double switchingTime)
        : transition_(transition), chain_(chain), runner_(transition, transition.plant, searchTolerance),
          timeScale_(timeScale), switchingTime_(switchingTime) {}

    bool evaluate(const Vector& unknowns, Vector& values, Matrix& gradients) {
        if (!chain_.moveTo(unknowns)) {
            return false;
        }
        const int size = transition_.plant.size();
        const int legs = sizeOf(chain_.waypoints()) - 1;
        const int legRows = rowsPerLimit * sizeOf(transition_.pathLimits);
        dwells_ = timeScale_ * unknowns.tail(legs - 1);
        values.setZero(2 + legs * legRows + chain_.limitCount());
        gradients.setZero(values.size(), unknowns.size());
        // A way straight to the target has none, and Eigen cannot take rows of a matrix without columns.
        const bool hasUnknowns = unknowns.size() > 0;
        Vector states = transition_.startStates();
        Matrix stateSlopes = Matrix::Zero(size, unknowns.size());
        for (int k = 0; k < legs; ++k) {
            Matrix slopes;
            const Leg leg = runLeg(k, states, stateSlopes, slopes);
            if (!leg.fault.empty()) {
                return false;
            }
            states = leg.end;
            stateSlopes = slopes.topRows(size);
            values[0] += leg.cost;
            for (int row = 0; row < legRows; ++row) {
                const Limit& limit = transition_.pathLimits[row % sizeOf(transition_.pathLimits)];
                values[2 + k * legRows + row] = leg.excesses[row] + limit.backOff(backOff);
            }
            if (hasUnknowns) {
                gradients.row(0) += slopes.row(size);
                gradients.middleRows(2 + k * legRows, legRows) = slopes.bottomRows(legRows);
            }
        }

        const Vector pull = chain_.waypoints().back().law.costToGo * states;
        values[0] += pull.dot(states);
        values[1] = (dwells_.sum() - switchingTime_) / transition_.horizon;
        chain_.writeLimits(values, gradients);
        if (hasUnknowns) {
            gradients.row(0) += 2 * pull.transpose() * stateSlopes;
            gradients.row(1).tail(legs - 1).setConstant(timeScale_ / transition_.horizon);
        }
        return true;
    }

    /// Of the last evaluation.
    std::vector<Stage> stages() const {
        std::vector<Stage> stages = chain_.stages();
        for (int i = 1; i < sizeOf(stages); ++i) {
            stages[i].time = dwells_.head(i - 1).sum();
        }
        return stages;
    }

private:
    /// `slopes` are the leg's, along the unknowns.
    Leg runLeg(int k, const Vector& states, const Matrix& stateSlopes, Matrix& slopes) {
        const Waypoint& waypoint = chain_.waypoints()[k + 1];
        const bool isLast = k == dwells_.size();
        const double duration =
            isLast ? std::max(0.0, watchedHorizons * transition_.horizon - dwells_.sum()) : dwells_[k];
        // The target does not move, but a leg has slopes only if its law has a parameter.
        Leg leg = runner_.run(waypoint.law, states, duration,
                              {.nudged = isLast ? std::span(&waypoint.law, 1) : std::span(waypoint.nudged)});
        slopes = leg.slopes.leftCols(states.size()) * stateSlopes;
        if (isLast) {
            slopes.rightCols(dwells_.size()).colwise() -= timeScale_ * leg.slopes.rightCols<1>();
        } else {
            slopes.middleCols(chain_.firstOffsetOf(k + 1), sizeOf(waypoint.nudged)) +=
                leg.slopes.middleCols(states.size(), sizeOf(waypoint.nudged));
            slopes.col(chain_.offsetCount() + k) += timeScale_ * leg.slopes.rightCols<1>();
        }
        return leg;
    }

    const Transition& transition_;
    PointChain& chain_;
    LegRunner runner_;
    double timeScale_;
    double switchingTime_;
    Vector dwells_;
};

/// Descends from one start after another, and keeps the best schedule that it meets.
class ScheduleSearch {
public:
    ScheduleSearch(const Transition& transition, const ChainDemand& demand, const PlanListener& listener)
        : transition_(transition), demand_(demand), listener_(listener) {
        Plant plant = transition.plant;
        costScale_ = transition.costScale(designLaw(transition, plant, transition.target()).value().costToGo);
        timeScale_ = std::clamp(costScale_ / transition.costRate(transition.atStart), 1e-9 * transition.horizon,
                                transition.horizon / 4);
    }

    /// Its cost, raised by how far it breaks the limits.
    double rankOf(const ScheduleGuess& guess) const {
        PointChain chain(transition_, demand_, guess.points);
        Vector unknowns(chain.offsetCount() + guess.dwells.size());
        unknowns << Vector::Zero(chain.offsetCount()), guess.dwells.cwiseMax(demand_.leastDwell) / timeScale_;
        Vector values;
        Matrix gradients;
        const bool isDefined = SwitchedCourse(transition_, chain, timeScale_, switchingTimeOf(sizeOf(guess.dwells)))
                                   .evaluate(unknowns, values, gradients);
        return isDefined ? values[0] * (1 + 10 * std::max(0.0, values.tail(values.size() - 1).maxCoeff())) : infinity;
    }

    /// The first, unless another is clearly better.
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
            guesses.insert(guesses.end(),
                           {points, Vector::Constant(inner, std::min(scales * timeScale_, switchingTimeOf(inner)) /
                                                                std::max(1, inner))});
        }
        return bestOf(guesses);
    }

    void descendFrom(const ScheduleGuess& start, const Monitor& monitor) {
        const int inner = sizeOf(start.points) - 2;
        PointChain chain(transition_, demand_, start.points);
        SwitchedCourse course(transition_, chain, timeScale_, switchingTimeOf(inner));
        const auto keepIfBest = [&](const Merit& merit) {
            if (merit.beats(best_)) {
                best_ = merit;
                bestStages_ = course.stages();
                listener_([this] { return planOf(transition_, transition_.plant, bestStages_); });
            }
        };
        chain.optimise(
            {.evaluate = std::bind_front(&SwitchedCourse::evaluate, &course),
             .bounds = std::vector(inner, Range{demand_.leastDwell / timeScale_, transition_.horizon / timeScale_}),
             .costScale = costScale_,
             .onVisit = keepIfBest},
            start.dwells.cwiseMax(demand_.leastDwell).cwiseMin(transition_.horizon) / timeScale_, monitor);
    }

    Plan bestPlan() const {
        if (bestStages_.empty()) {
            Plan plan = holdTarget(transition_);
            plan.failure = "no schedule was found that could be run to the horizon, so the target's law stands alone";
            return plan;
        }
        Plan plan = planOf(transition_, transition_.plant, bestStages_);
        const bool hasSteps = demand_.mostSteps.array().isFinite().any();
        const auto isBrief = [this](const Stage& one, const Stage& next) {
            return next.time - one.time < 1e-6 * transition_.horizon;
        };
        if (hasSteps && std::ranges::adjacent_find(plan.stages, isBrief) != plan.stages.end()) {
            plan.remark =
                "The dynamic schedule passes some points at once, which undoes 'max_step'; 'min_dwell' holds each.";
        }
        if (best_.excess > 1e-4) {
            plan.failure = "no schedule of " + counted(sizeOf(bestStages_), "point") +
                           " was found that keeps the limits" + (hasSteps ? " and 'max_step'" : "");
        }
        return plan;
    }

private:
    double switchingTimeOf(int inner) const {
        return std::max(switchingShare * transition_.horizon, inner * demand_.leastDwell);
    }

    const Transition& transition_;
    const ChainDemand& demand_;
    const PlanListener& listener_;
    double costScale_ = 1;
    double timeScale_ = 1;
    Merit best_;
    std::vector<Stage> bestStages_;
};

} // namespace

Plan planDynamic(const Transition& transition, const ChainDemand& demand, const Monitor& monitor,
                 const PlanListener& listener) {
    ScheduleSearch search(transition, demand, listener);
    const auto searchFrom = [&](double progress, const std::function<ScheduleGuess()>& guess) {
        if (!monitor.isCancelled()) {
            search.descendFrom(guess(), monitor);
            monitor.reportProgress(progress);
        }
    };
    search.descendFrom(search.evenlyTimed(eagerPoints(transition, demand)), monitor);
    monitor.reportProgress(0.3);
    searchFrom(0.6, [&] { return search.evenlyTimed(evenPoints(transition, demand)); });
    if (holdTarget(transition).succeeds(transition) && search.bestPlan().succeeds(transition)) {
        return search.bestPlan();
    }
    // A hard case. Predictive control shows a good way, and a governor a safe one.
    const Transition free = withFreeHandles(transition);
    const PredictionGrid grid = usualGrid(free, {}, usualMoves);
    const Course guide = (faultOfGrid(free, grid).empty()
                              ? controlPredictively(free, free.plant, demand, grid, monitor.withoutProgress(), {})
                              : search.bestPlan())
                             .course;
    const auto guided = [&](const ChainDemand& own) {
        const double arrival = std::fmin(guide.arrivalTime(transition), switchingShare * transition.horizon);
        return search.bestOf({guessAlong(guide, 0.8 * arrival, transition, own),
                              guessAlong(guide, 0.6 * arrival, transition, own),
                              guessAlong(guide, arrival, transition, own)});
    };
    searchFrom(0.8, [&] { return guided(demand); });
    ChainDemand more = demand;
    more.points = std::min(2 * demand.points, mostChainPoints);
    if (demand.mayAddPoints && more.points * demand.leastDwell < transition.horizon &&
        !search.bestPlan().succeeds(transition)) {
        searchFrom(0.9, [&] { return guided(more); });
    }
    if (!search.bestPlan().succeeds(transition)) {
        searchFrom(1, [&] { return guessLike(planCautiously(transition, demand, monitor), demand); });
    }
    return search.bestPlan();
}

} // namespace retort
