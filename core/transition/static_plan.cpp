#include "transition/static_plan.h"

#include "support/text.h"

namespace retort {
namespace {

class StationaryCost {
public:
    StationaryCost(const Transition& transition, const StationaryWeights& weights, PointChain& chain)
        : transition_(transition), weights_(weights), chain_(chain), controller_(transition) {}

    bool evaluate(const Vector& offsets, Vector& values, Matrix& gradients) {
        if (!chain_.moveTo(offsets)) {
            return false;
        }
        values.setZero(1 + chain_.limitCount());
        gradients.setZero(values.size(), offsets.size());
        const std::vector<Waypoint>& waypoints = chain_.waypoints();
        for (int i = 0; i < sizeOf(waypoints); ++i) {
            const Waypoint& here = waypoints[i];
            const auto costAround = [&](const LocalLaw& law) {
                return (i > 0 ? effortOf(law, waypoints[i - 1].law.point) : 0) +
                       (i + 1 < sizeOf(waypoints) ? effortOf(waypoints[i + 1].law, law.point) : 0);
            };
            values[0] += deviationOf(here.quantities) + costAround(here.law) / 2;
            for (int j = 0; j < sizeOf(here.nudged); ++j) {
                gradients(0, chain_.firstOffsetOf(i) + j) =
                    (deviationOf(here.quantities + lawNudge * here.slopes.col(j)) - deviationOf(here.quantities) +
                     costAround(here.nudged[j]) - costAround(here.law)) /
                    lawNudge;
            }
        }
        chain_.writeLimits(values, gradients);
        return true;
    }

private:
    double deviationOf(const Vector& quantities) const { return transition_.deviation(weights_.points, quantities); }

    double effortOf(const LocalLaw& law, Vector position) {
        controller_.act(law, position);
        const Vector change = (position - law.point).cwiseProduct(transition_.plant.scales());
        return weights_.effort.dot(change.tail(weights_.effort.size()).cwiseAbs2());
    }

    const Transition& transition_;
    const StationaryWeights& weights_;
    PointChain& chain_;
    Controller controller_;
};

double longestHopOf(const std::vector<Vector>& points) {
    double longest = 0;
    for (int i = 1; i < sizeOf(points); ++i) {
        longest = std::max(longest, (points[i] - points[i - 1]).norm());
    }
    return longest;
}

Plan optimisedPlan(const Transition& transition, const ChainDemand& demand, const StationaryWeights& weights,
                   const GovernorPace& pace, const Monitor& monitor) {
    PointChain chain(transition, demand, evenPoints(transition, demand));
    StationaryCost cost(transition, weights, chain);
    DescentProblem problem{.evaluate = std::bind_front(&StationaryCost::evaluate, &cost), .costTolerance = 1e-9};
    Vector values;
    Matrix gradients;
    if (cost.evaluate(Vector::Zero(chain.offsetCount()), values, gradients) && values[0] > 0) {
        problem.costScale = values[0];
    }
    const Merit merit = chain.optimise(problem, {}, monitor);
    Plan plan = govern(transition, transition.plant, chain.stages(), pace, monitor);
    plan.stationaryCost = std::isfinite(merit.cost) ? merit.cost : notANumber;
    if (!std::isfinite(merit.cost)) {
        plan.doubt = "the points could not be moved along the steady states, and are evenly spaced";
    } else if (merit.excess > 1e-4) {
        plan.failure = "no " + counted(demand.points, "point") + " were found that keep 'max_step' and the limits";
    }
    return plan;
}

/// The demand, and then ever stricter ones.
std::vector<ChainDemand> demandsToTry(const Transition& transition, ChainDemand demand) {
    std::vector demands{demand};
    const auto add = [&](double stretch) {
        demand.longestHop = stretch * longestHopOf(evenPoints(transition, demand));
        demands.push_back(demand);
    };
    std::ranges::for_each(std::array{2.0, 1.4, 1.05}, add);
    while (demand.mayAddPoints && demand.points < mostChainPoints) {
        demand.points = std::min(2 * demand.points, mostChainPoints);
        if ((demand.points - 2) * demand.leastDwell >= transition.horizon) {
            break;
        }
        add(1.2);
    }
    return demands;
}

} // namespace

Plan planStatic(const Transition& transition, const ChainDemand& demand, const StationaryWeights& weights,
                const GovernorPace& pace, const Monitor& monitor) {
    const std::vector<ChainDemand> demands = demandsToTry(transition, demand);
    const auto rank = [](const Plan& plan) { return plan.failure.empty() ? plan.course.cost : infinity; };
    Plan best;
    for (int i = 0; i < sizeOf(demands); ++i) {
        Plan plan = optimisedPlan(transition, demands[i], weights, pace, monitor);
        if (i > 0) {
            plan.remark = "The governor did not get through the points of least stationary cost, so " +
                          counted(demands[i].points, "point") + " are held closer together.";
        }
        if (plan.stages.back().time == 0) {
            plan.remark = "The governor finds the target's law safe from the start, and goes straight to it.";
        }
        const bool arrives = plan.succeeds(transition);
        if (i == 0 || arrives || (rank(plan) < rank(best) && !monitor.isCancelled())) {
            best = std::move(plan);
        }
        if (arrives || monitor.isCancelled()) {
            break;
        }
    }
    return best;
}

Plan planCautiously(const Transition& transition, const ChainDemand& demand, const Monitor& monitor) {
    const Plant& plant = transition.plant;
    return planStatic(
        transition, demand, {transition.weights, transition.weights.segment(plant.firstHandle(), plant.handleCount())},
        {usualSampleTime(transition, fewestGovernorSamples), demand.leastDwell, demand.mostSteps}, monitor);
}

} // namespace retort
