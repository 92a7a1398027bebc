#include "transition/governor.h"

#include "support/text.h"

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
                return limit.excessAt(sample.quantities) <= keptExcess;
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
            if (!(segment.excesses[row] <= std::min(allowed + 1e-9, keptExcess))) {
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

} // namespace retort
