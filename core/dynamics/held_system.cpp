#include "dynamics/held_system.h"

#include <utility>

namespace retort {
namespace {

bool allFinite(std::span<const double> values) {
    return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

bool isSame(double a, double b) {
    return a == b || (std::isnan(a) && std::isnan(b));
}

} // namespace

HeldSystem::HeldSystem(const Model& model, std::span<const double> parameters)
    : switches_(model.switches()), dependsOnTime_(model.dependsOnTime()),
      parameters_(parameters.begin(), parameters.end()), heldRates_(switches_.held.rates, parameters),
      plainRates_(model.field().rates, parameters), heldJacobian_(switches_.held.jacobian, parameters),
      conditions_(switches_.heldConditions, parameters), timed_(switches_.timed, parameters),
      stateDriven_(switches_.stateDriven, parameters),
      timedOverSpan_(switches_.timed, parameters, Rounding::AsComputed),
      stateDrivenOverBox_(switches_.stateDriven, parameters, Rounding::AsComputed),
      eventCount_(sizeOf(model.equations().events)), held_(switches_.count()), current_(switches_.count()),
      box_(model.stateCount()) {
    undefined_.states.resize(model.stateCount());
    samples_.fill(undefined_.states);
}

void HeldSystem::setParameters(std::span<const double> parameters) {
    std::ranges::copy(parameters, parameters_.begin());
    for (Evaluator* evaluator : {&heldRates_, &plainRates_, &heldJacobian_, &conditions_, &timed_, &stateDriven_}) {
        evaluator->setParameters(parameters);
    }
    const std::vector<Interval> points(parameters.begin(), parameters.end());
    timedOverSpan_.setParameters(points);
    stateDrivenOverBox_.setParameters(points);
}

bool HeldSystem::rates(double time, std::span<const double> states, std::span<double> out) noexcept {
    heldRates_({time, states, held_}, out);
    if (allFinite(out)) {
        return true;
    }
    // A held side may not exist past its switch, as in if(h > 0, sqrt(h), 0); the other side then carries the step.
    plainRates_({time, states}, out);
    if (allFinite(out)) {
        return true;
    }
    if (allFinite(states)) {
        wasUndefined_ = true;
        undefined_.time = time;
        std::ranges::copy(states, undefined_.states.begin());
    }
    return false;
}

void HeldSystem::jacobian(double time, std::span<const double> states, std::span<double> entries) noexcept {
    heldJacobian_({time, states, held_}, entries);
}

std::optional<NodeId> HeldSystem::hold(double time, std::span<const double> states) {
    timed_({time}, current_);
    stateDriven_({time, states}, std::span(current_).subspan(switches_.timedCount));
    const auto changed = std::ranges::mismatch(held_, current_, isSame).in1 - held_.begin();
    held_ = current_;
    return changed == switches_.count() ? std::nullopt : std::optional(switches_.nodes[changed]);
}

std::vector<double> HeldSystem::conditions(double time, std::span<const double> states) {
    std::vector<double> values(eventCount_);
    conditions_({time, states, held_}, values);
    return values;
}

bool HeldSystem::differsFromHeld(std::span<const double> values, int first) const {
    return !std::ranges::equal(values, std::span(held_).subspan(first, values.size()), isSame);
}

bool HeldSystem::mayDifferFromHeld(std::span<const Interval> values, int first) const {
    return !std::ranges::equal(values, std::span(held_).subspan(first, values.size()), [](Interval value, double held) {
        return isSame(value.low, held) && isSame(value.high, held);
    });
}

ChangeSearch HeldSystem::nextTimedChange(double from, double until) {
    const std::span<double> values = std::span(current_).first(switches_.timedCount);
    const ChangeTests tests{.mayChange =
                                [this](double a, double b) {
                                    return mayDifferFromHeld(timedOverSpan_({{a, b}}), 0);
                                },
                            .hasChanged =
                                [&](double time) {
                                    timed_({time}, values);
                                    return differsFromHeld(values, 0);
                                }};
    return findFirstChange(tests, from, until, 1e-18 * until, 2000);
}

std::optional<Change> HeldSystem::changeInLastStep(const Integrator& integrator, double from) {
    const int first = switches_.timedCount;
    if (first == switches_.count()) {
        return std::nullopt;
    }
    const auto mayChange = [&](double a, double b) {
        integrator.interpolate(a, samples_[0]);
        integrator.interpolate(0.5 * (a + b), samples_[1]);
        integrator.interpolate(b, samples_[2]);
        for (int i = 0; i < sizeOf(box_); ++i) {
            // The bend over the piece bounds how far the path strays beyond its samples.
            const double bend = std::abs(samples_[1][i] - 0.5 * (samples_[0][i] + samples_[2][i]));
            const auto [low, high] = std::minmax({samples_[0][i], samples_[1][i], samples_[2][i]});
            box_[i] = {low - bend, high + bend};
        }
        return mayDifferFromHeld(stateDrivenOverBox_({{a, b}, box_}), first);
    };
    const auto hasChanged = [&](double time) {
        const std::span<double> values = std::span(current_).subspan(first);
        integrator.interpolate(time, samples_[0]);
        stateDriven_({time, samples_[0]}, values);
        return differsFromHeld(values, first);
    };
    const double to = integrator.time();
    return findFirstChange({std::cref(mayChange), std::cref(hasChanged)}, from, to, 1e-6 * (to - from), 80).change;
}

std::optional<HeldSystem::Point> HeldSystem::takeUndefinedPoint() {
    return std::exchange(wasUndefined_, false) ? std::optional(undefined_) : std::nullopt;
}

} // namespace retort
