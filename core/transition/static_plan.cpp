#include "support/text.h"
#include "transition/methods.h"

namespace retort {
namespace {

/// A prediction has converged this near to its steady point, in the plant's scales.
constexpr double restDistance = 1e-4;

bool isAtRest(const LocalLaw& law, const Vector& states) {
    return (states - law.point.head(states.size())).norm() < restDistance;
}

class Governor {
public:
    explicit Governor(const Transition& transition)
        : transition_(transition), model_(transition.plant), predictor_(transition, transition.plant, searchTolerance) {
    }

    bool admits(const LocalLaw& law, const Vector& states) {
        const std::vector<std::complex<double>> poles = closedPoles(model_, law);
        const double span = std::max(2 * transition_.horizon, poles.empty() ? 0 : -30 / poles.front().real());
        const auto isUndecided = [&](const PlantSample& sample) {
            const auto isKept = [&sample](const Limit& limit) {
                return limit.excessAt(sample.quantities) <= feasibilityTolerance;
            };
            return !isAtRest(law, sample.position.head(model_.size())) &&
                   std::ranges::all_of(transition_.pathLimits, isKept);
        };
        const ControlSegment segment = predictor_.run(law, states, span, {.watch = isUndecided});
        const int limits = sizeOf(transition_.pathLimits);
        // The start cannot be changed, but what follows must leave room for the error of the prediction.
        for (int row = 0; row < segment.excesses.size(); ++row) {
            const double atStart = segment.excesses[2 * limits + row % limits];
            const double allowed = std::max(-transition_.pathLimits[row % limits].backOff(1e-5), atStart);
            if (!(segment.excesses[row] <= std::min(allowed + 1e-9, feasibilityTolerance))) {
                return false;
            }
        }
        return segment.stopReason.empty() && (segment.end - law.point.head(model_.size())).norm() < 10 * restDistance;
    }

    /// The last stage whose law may take over from these states; `current` if no later one may.
    int lastAdmitted(const std::vector<Stage>& stages, int current, const Vector& states, const Vector& mostSteps) {
        const Vector here = model_.quantitiesAt(stages[current].law.point);
        const auto isInReach = [&](int stage) {
            const Vector step = model_.quantitiesAt(stages[stage].law.point) - here;
            return stage == current + 1 || !(step.array().abs() > (1 + 1e-4) * mostSteps.array()).any();
        };
        int stage = sizeOf(stages) - 1;
        while (stage > current && !(isInReach(stage) && admits(stages[stage].law, states))) {
            --stage;
        }
        return stage;
    }

private:
    const Transition& transition_;
    Plant model_;
    SegmentRunner predictor_;
};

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
            for (int j = 0; j < sizeOf(here.perturbed); ++j) {
                gradients(0, chain_.firstOffsetOf(i) + j) =
                    (deviationOf(here.quantities + lawPerturbation * here.jacobian.col(j)) -
                     deviationOf(here.quantities) + costAround(here.perturbed[j]) - costAround(here.law)) /
                    lawPerturbation;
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

double longestSpacingOf(const std::vector<Vector>& points) {
    double longest = 0;
    for (int i = 1; i < sizeOf(points); ++i) {
        longest = std::max(longest, (points[i] - points[i - 1]).norm());
    }
    return longest;
}

Plan optimisedPlan(const Transition& transition, const ChainSpec& spec, const StationaryWeights& weights,
                   const GovernorOptions& pacing, const Monitor& monitor) {
    PointChain chain(transition, spec, evenPoints(transition, spec));
    StationaryCost cost(transition, weights, chain);
    DescentProblem problem{.evaluate = std::bind_front(&StationaryCost::evaluate, &cost), .costTolerance = 1e-9};
    Vector values;
    Matrix gradients;
    if (cost.evaluate(Vector::Zero(chain.offsetCount()), values, gradients) && values[0] > 0) {
        problem.costScale = values[0];
    }
    const Merit merit = chain.optimise(problem, {}, monitor);
    Plan plan = govern(transition, transition.plant, chain.stages(), pacing, monitor);
    plan.stationaryCost = std::isfinite(merit.cost) ? merit.cost : notANumber;
    if (!std::isfinite(merit.cost)) {
        plan.warnings.emplace_back("not-converged", "the points could not be optimised, and are evenly spaced");
    } else if (merit.violation > 1e-4) {
        plan.failure = Message("no-plan", "no " + counted(spec.points, "point") +
                                              " were found that keep 'max_step' and the limits");
    }
    return plan;
}

/// The specification, and then versions of it with ever closer points.
std::vector<ChainSpec> specsToTry(const Transition& transition, ChainSpec spec) {
    std::vector specs{spec};
    const auto add = [&](double stretch) {
        spec.longestSpacing = stretch * longestSpacingOf(evenPoints(transition, spec));
        specs.push_back(spec);
    };
    std::ranges::for_each(std::array{2.0, 1.4, 1.05}, add);
    while (spec.mayAddPoints && spec.points < mostChainPoints) {
        spec.points = std::min(2 * spec.points, mostChainPoints);
        if ((spec.points - 2) * spec.leastDwell >= transition.horizon) {
            break;
        }
        add(1.2);
    }
    return specs;
}

} // namespace

Plan govern(const Transition& transition, const Plant& plant, std::vector<Stage> stages, const GovernorOptions& pacing,
            const Monitor& monitor) {
    Governor governor(transition);
    TrajectoryRecorder recorder(transition, plant);
    for (Stage& stage : stages) {
        stage.time = notANumber;
    }
    const int last = sizeOf(stages) - 1;
    int current = 0;
    bool isStuck = false;
    double now = 0;
    while (now < transition.horizon && !monitor.isCancelled()) {
        const int next = governor.lastAdmitted(stages, current, recorder.states(), pacing.mostSteps);
        const bool switches = next != current;
        if (switches) {
            stages[next].time = now;
            current = next;
        }
        isStuck = !switches && isAtRest(stages[current].law, recorder.states());
        now += std::max(pacing.sampleTime, switches ? pacing.leastDwell : 0);
        now = current == last || isStuck ? transition.horizon : std::min(now, transition.horizon);
        if (!recorder.follow(stages[current].law, now)) {
            break;
        }
    }
    if (current == last) {
        recorder.extendBeyondHorizon(stages.back().law);
    }
    Plan plan{std::move(stages), recorder.trajectory()};
    if (isStuck) {
        plan.failure =
            Message("governor-stuck",
                    "the governor stays at point " + std::to_string(current + 1) + " of " + std::to_string(last + 1) +
                        ", since no later law keeps the limits from there; give more points, or wider limits");
    }
    return plan;
}

Plan planStatic(const Transition& transition, const ChainSpec& spec, const StationaryWeights& weights,
                const GovernorOptions& pacing, const Monitor& monitor) {
    const std::vector<ChainSpec> specs = specsToTry(transition, spec);
    const auto rank = [](const Plan& plan) { return plan.failure ? infinity : plan.trajectory.cost; };
    Plan best;
    for (int i = 0; i < sizeOf(specs); ++i) {
        Plan plan = optimisedPlan(transition, specs[i], weights, pacing, monitor);
        if (i > 0) {
            plan.remark = "The governor could not pass the points of least stationary cost, so " +
                          counted(specs[i].points, "point") + " are held closer together.";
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

Plan conservativePlan(const Transition& transition, const ChainSpec& spec, const Monitor& monitor) {
    const Plant& plant = transition.plant;
    return planStatic(transition, spec,
                      {transition.weights, transition.weights.segment(plant.firstInput(), plant.inputCount())},
                      {usualSampleTime(transition, fewestGovernorSamples), spec.leastDwell, spec.mostSteps}, monitor);
}

} // namespace retort
