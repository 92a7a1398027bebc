#include "transition/dynamic_plan.h"

#include "support/text.h"
#include "transition/governor.h"

namespace retort {
namespace {

constexpr double backOff = 2e-5;

struct Start {
    std::vector<Vector> points;
    Vector dwells; ///< One an inner point.
};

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
            gradients.row(0) += slopes.row(size);
            for (int row = 0; row < legRows; ++row) {
                const Limit& limit = transition_.pathLimits[row % sizeOf(transition_.pathLimits)];
                values[2 + k * legRows + row] = leg.excesses[row] + limit.backOff(backOff);
            }
            gradients.middleRows(2 + k * legRows, legRows) = slopes.bottomRows(legRows);
        }
        // What is left to do at the horizon counts too, or a plan could gain by not arriving.
        const Vector pull = chain_.waypoints().back().law.costToGo * states;
        values[0] += pull.dot(states);
        gradients.row(0) += 2 * pull.transpose() * stateSlopes;
        values[1] = (dwells_.sum() - switchingTime_) / transition_.horizon;
        gradients.row(1).tail(legs - 1).setConstant(timeScale_ / transition_.horizon);
        chain_.writeLimits(values.tail(chain_.limitCount()), gradients.bottomRows(chain_.limitCount()));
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
        const double duration = isLast ? std::max(0.0, transition_.horizon - dwells_.sum()) : dwells_[k];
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

/// The points that a governor uses, which keeps the limits if it gets through, and then the target again.
Start governedStart(const Transition& transition, const ChainDemand& demand, const Monitor& monitor) {
    Start start{evenPoints(transition, demand), Vector::Zero(demand.points - 2)};
    const std::vector<Stage> stages =
        govern(transition, transition.plant, PointChain(transition, demand, start.points).stages(),
               {transition.horizon / 200, demand.leastDwell}, monitor)
            .stages;
    double next = transition.horizon;
    for (int i = demand.points - 1; i > 0; --i) {
        if (const double time = stages[i].time; !std::isnan(time)) {
            if (i < demand.points - 1) {
                start.dwells[i - 1] = next - time;
            }
            next = time;
        }
    }
    return start;
}

} // namespace

Plan planDynamic(const Transition& transition, const ChainDemand& demand, const Monitor& monitor,
                 const PlanListener& listener) {
    const int inner = demand.points - 2;
    const Vector from = transition.startStates();
    Plant plant = transition.plant;
    const LocalLaw targetLaw = designLaw(transition, plant, transition.target()).value();
    const double costScale = std::max(from.dot(targetLaw.costToGo * from), 1e-6 * targetLaw.costToGo.trace());
    const double timeScale = std::clamp(costScale / transition.costRate(transition.atStart), 1e-4 * transition.horizon,
                                        transition.horizon / 4);
    const double switchingTime = std::max(switchingShare * transition.horizon, inner * demand.leastDwell);
    const Vector evenDwells = Vector::Constant(inner, std::min(2 * timeScale, switchingTime) / std::max(1, inner));
    const std::array starts{Start{eagerPoints(transition, demand), evenDwells},
                            governedStart(transition, demand, monitor),
                            Start{evenPoints(transition, demand), 2 * evenDwells}};
    Merit best;
    std::vector<Stage> bestStages;
    const std::function<Plan()> bestPlan = [&] { return planOf(transition, transition.plant, bestStages); };
    for (int i = 0; i < sizeOf(starts) && !monitor.isCancelled(); ++i) {
        monitor.reportProgress(static_cast<double>(i) / sizeOf(starts));
        PointChain chain(transition, demand, starts[i].points);
        SwitchedCourse course(transition, chain, timeScale, switchingTime);
        const auto keepIfBest = [&](const Merit& merit) {
            if (merit.beats(best)) {
                best = merit;
                bestStages = course.stages();
                listener(bestPlan);
            }
        };
        const Vector dwells = starts[i].dwells.cwiseMax(demand.leastDwell) / timeScale;
        chain.optimise(
            {.evaluate = std::bind_front(&SwitchedCourse::evaluate, &course),
             .bounds = std::vector(inner, Range{demand.leastDwell / timeScale, transition.horizon / timeScale}),
             .costScale = costScale,
             .onVisit = keepIfBest},
            dwells, monitor);
    }
    if (bestStages.empty()) {
        Plan plan = holdTarget(transition);
        plan.failure = "no schedule was found that could be run to the horizon; the target's law alone is shown";
        return plan;
    }
    Plan plan = bestPlan();
    const auto isBrief = [&transition](const Stage& one, const Stage& next) {
        return next.time - one.time < 1e-6 * transition.horizon;
    };
    if (demand.mostSteps.array().isFinite().any() &&
        std::ranges::adjacent_find(plan.stages, isBrief) != plan.stages.end()) {
        plan.remark =
            "The dynamic schedule passes some points at once, which undoes 'max_step'; 'min_dwell' holds each.";
    }
    if (best.excess > 1e-4) {
        plan.failure = "no schedule of " + counted(demand.points, "point") + " was found that keeps the limits" +
                       (demand.mostSteps.array().isFinite().any() ? " and 'max_step'" : "");
    }
    return plan;
}

} // namespace retort
