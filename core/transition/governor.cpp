#include "transition/governor.h"

#include "support/text.h"

namespace retort {
namespace {

/// A prediction ends this near to its point, in the plant's scales.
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
        const auto isUndecided = [&](const Moment& moment) {
            const auto isKept = [&moment](const Limit& limit) {
                return limit.excessAt(moment.quantities) <= keptExcess;
            };
            return !isAtRest(law, moment.position.head(model_.size())) &&
                   std::ranges::all_of(transition_.pathLimits, isKept);
        };
        const Leg leg = predictor_.run(law, states, span, {.watch = isUndecided});
        const int limits = sizeOf(transition_.pathLimits);
        // The start is as it is, but what follows must leave room for the error of the prediction.
        for (int row = 0; row < leg.excesses.size(); ++row) {
            const double atStart = leg.excesses[2 * limits + row % limits];
            const double allowed = std::max(-transition_.pathLimits[row % limits].backOff(1e-5), atStart);
            if (!(leg.excesses[row] <= std::min(allowed + 1e-9, keptExcess))) {
                return false;
            }
        }
        return leg.fault.empty() && (leg.end - law.point.head(model_.size())).norm() < 10 * restDistance;
    }

    /// `current` if none after it is admitted.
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
    LegRunner predictor_;
};

} // namespace

Plan govern(const Transition& transition, const Plant& plant, std::vector<Stage> stages, const GovernorPace& pace,
            const Monitor& monitor) {
    Governor governor(transition);
    CourseRecorder recorder(transition, plant);
    for (Stage& stage : stages) {
        stage.time = notANumber;
    }
    const int last = sizeOf(stages) - 1;
    int current = 0;
    bool isStuck = false;
    double now = 0;
    while (now < transition.horizon && !monitor.isCancelled()) {
        const int next = governor.lastAdmitted(stages, current, recorder.states(), pace.mostSteps);
        const bool switches = next != current;
        if (switches) {
            stages[next].time = now;
            current = next;
        }
        isStuck = !switches && isAtRest(stages[current].law, recorder.states());
        now += std::max(pace.sampleTime, switches ? pace.leastDwell : 0);
        now = current == last || isStuck ? transition.horizon : std::min(now, transition.horizon);
        if (!recorder.follow(stages[current].law, now)) {
            break;
        }
    }
    if (current == last) {
        recorder.followOn(stages.back().law);
    }
    Plan plan{std::move(stages), recorder.course()};
    if (isStuck) {
        plan.failure = "the governor stays at point " + std::to_string(current + 1) + " of " +
                       std::to_string(last + 1) +
                       ": no later point's law brings the plant to rest from there within the limits. Give more "
                       "points, or wider limits";
    }
    return plan;
}

} // namespace retort
