#include "transition/plan.h"

namespace retort {
namespace {

/// So that a slow stretch is drawn smoothly, too.
constexpr double fewestSteps = 200;

} // namespace

double Course::arrivalTime(const Transition& transition) const {
    const auto distanceOf = [size = transition.plant.size()](const Moment& moment) {
        return moment.position.head(size).lpNorm<Eigen::Infinity>();
    };
    const double band = arrivalShare * std::max(0.05, transition.startStates().lpNorm<Eigen::Infinity>());
    if (time() < transition.horizon || distanceOf(moments.back()) > band) {
        return notANumber;
    }
    for (int i = sizeOf(moments) - 2; i >= 0; --i) {
        if (const double distance = distanceOf(moments[i]); distance > band) {
            return std::lerp(moments[i].time, moments[i + 1].time,
                             (distance - band) / (distance - distanceOf(moments[i + 1])));
        }
    }
    return 0;
}

Vector Course::positionAt(double when) const {
    const auto after = std::ranges::upper_bound(moments, when, {}, &Moment::time);
    return (after == moments.begin() ? *after : *std::prev(after)).position;
}

bool Plan::succeeds(const Transition& transition) const {
    return failure.empty() && course.keepsLimits() && !std::isnan(course.arrivalTime(transition));
}

CourseRecorder::CourseRecorder(const Transition& transition, const Plant& plant)
    : transition_(transition), runner_(transition, plant, reportTolerance),
      course_{.moments = {{0, transition.start, Plant(plant).quantitiesAt(transition.start)}},
              .excesses = Vector::Constant(sizeOf(transition.pathLimits), -infinity)},
      states_(transition.startStates()) {}

bool CourseRecorder::follow(const LocalLaw& law, double until) {
    const double from = course_.time();
    if (!course_.fault.empty() || until <= from) {
        return course_.fault.empty();
    }
    const auto record = [&](const Moment& moment) {
        if (moment.time > 0 || moment.position != course_.moments.back().position) {
            Moment& kept = course_.moments.emplace_back(moment);
            kept.time = moment.time == until - from ? until : std::min(until, from + moment.time);
            // Scaling there and back may put a clipped handle one rounding beyond its limit.
            for (int i = transition_.plant.firstHandle(); i < transition_.plant.firstLet(); ++i) {
                kept.quantities[i] =
                    std::clamp(kept.quantities[i], transition_.ranges[i].low, transition_.ranges[i].high);
            }
        }
        return true;
    };
    const Leg leg =
        runner_.run(law, states_, until - from, {.longestStep = transition_.horizon / fewestSteps, .watch = record});
    states_ = leg.end;
    course_.cost += leg.cost;
    course_.fault = leg.fault;
    for (int row = 0; row < leg.excesses.size(); ++row) {
        double& worst = course_.excesses[row % course_.excesses.size()];
        worst = std::max(worst, leg.excesses[row]);
    }
    return leg.fault.empty();
}

Plan planOf(const Transition& transition, const Plant& plant, std::vector<Stage> stages) {
    CourseRecorder recorder(transition, plant);
    const LocalLaw* law = &stages.front().law;
    for (const Stage& stage : stages) {
        if (!std::isnan(stage.time)) {
            recorder.follow(*law, std::min(stage.time, transition.horizon));
            law = &stage.law;
        }
    }
    recorder.follow(*law, transition.horizon);
    return {std::move(stages), recorder.course()};
}

Plan holdTarget(const Transition& transition) {
    Plant plant = transition.plant;
    return planOf(transition, plant,
                  {{designLaw(transition, plant, transition.start).value()},
                   {designLaw(transition, plant, transition.target()).value(), 0}});
}

} // namespace retort
