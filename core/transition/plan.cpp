#include "transition/plan.h"

namespace retort {
namespace {

/// So that a slow stretch is drawn smoothly, too.
constexpr double fewestSteps = 200;

constexpr double spansFollowedOn = 30;

double distanceOf(const Transition& transition, const Moment& moment) {
    return deviationAt(transition, moment).share;
}

double spanFollowedOn(const Transition& transition, const LocalLaw& law) {
    Plant model = transition.plant;
    return spansFollowedOn * std::max(transition.horizon, -4 / closedPoles(model, law).front().real());
}

} // namespace

TargetDeviation deviationAt(const Transition& transition, const Moment& moment) {
    int farthest = 0;
    const double distance = moment.position.head(transition.plant.size()).cwiseAbs().maxCoeff(&farthest);
    TargetDeviation deviation{transition.plant.quantityOf(farthest),
                              distance / std::max(0.05, transition.startStates().lpNorm<Eigen::Infinity>())};
    for (const int goal : transition.goals) {
        const double share = std::abs(moment.quantities[goal] - transition.atTarget[goal]) / transition.changeOf(goal);
        deviation = share > deviation.share ? TargetDeviation{goal, share} : deviation;
    }
    return deviation;
}

double Course::arrivalTime(const Transition& transition) const {
    if (time() < transition.horizon || departure || distanceOf(transition, moments.back()) > arrivalShare) {
        return notANumber;
    }
    for (int i = sizeOf(moments) - 2; i >= 0; --i) {
        if (const double distance = distanceOf(transition, moments[i]); distance > arrivalShare) {
            return std::lerp(moments[i].time, moments[i + 1].time,
                             (distance - arrivalShare) / (distance - distanceOf(transition, moments[i + 1])));
        }
    }
    return 0;
}

Range Course::extentOf(int quantity) const {
    Range extent{infinity, -infinity};
    for (const Moment& moment : moments) {
        extent = {std::min(extent.low, moment.quantities[quantity]),
                  std::max(extent.high, moment.quantities[quantity])};
    }
    return extent;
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

void CourseRecorder::followOn(const LocalLaw& law) {
    if (course_.time() < transition_.horizon || !std::isnan(course_.arrivalTime(transition_))) {
        return;
    }
    Sequel& sequel = course_.sequel.emplace();
    const auto watch = [&](const Moment& moment) {
        const double time = transition_.horizon + moment.time;
        const double distance = distanceOf(transition_, moment);
        sequel.arrival = distance > arrivalShare ? notANumber : std::fmin(sequel.arrival, time);
        for (int i = 0; i < sizeOf(transition_.pathLimits) && sequel.brokenLimit < 0; ++i) {
            if (transition_.pathLimits[i].excessAt(moment.quantities) > 2 * keptExcess) {
                sequel = {notANumber, i, time};
            }
        }
        return sequel.brokenLimit < 0 && distance > arrivalShare / 100;
    };
    runner_.run(law, states_, spanFollowedOn(transition_, law), {.watch = watch});
}

void checkThatItStays(const Transition& transition, const Plant& plant, const LocalLaw& law, Course& course) {
    const double arrival = course.sequel ? course.sequel->arrival : course.arrivalTime(transition);
    if (std::isnan(arrival)) {
        return;
    }
    Moment last = course.moments.back();
    const auto watch = [&last](const Moment& moment) {
        last = moment;
        return true;
    };
    LegRunner(transition, plant, searchTolerance)
        .run(law, course.moments.back().position.head(plant.size()), spanFollowedOn(transition, law), {.watch = watch});
    if (distanceOf(transition, last) > arrivalShare) {
        course.departure = last;
    }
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
    recorder.followOn(*law);
    return {std::move(stages), recorder.course()};
}

Plan holdTarget(const Transition& transition) {
    Plant plant = transition.plant;
    return planOf(transition, plant,
                  {{designLaw(transition, plant, transition.start).value()},
                   {designLaw(transition, plant, transition.target()).value(), 0}});
}

} // namespace retort
