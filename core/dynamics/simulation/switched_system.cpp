#include "dynamics/simulation/switched_system.h"

#include "model/evaluation/feature_markers.h"
#include "model/evaluation/program.h"

#include <ranges>
#include <utility>

namespace retort {
namespace {

// Limits of the searches for a switch. The resolutions are fractions of the run and of the step.
constexpr double timedResolution = 1e-18;
constexpr int timedSearchLimit = 2000;
constexpr double stepResolution = 1e-6;
constexpr int stepSearchLimit = 80;

bool allFinite(std::span<const double> values) {
    return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

bool isSame(double a, double b) {
    return a == b || (std::isnan(a) && std::isnan(b));
}

} // namespace

std::vector<Interval> errorBox(const Tolerances& tolerances, std::span<const double> states, double radius) {
    std::vector<Interval> box(states.size());
    for (int i = 0; i < sizeOf(states); ++i) {
        const double error = radius * tolerances.of(i, states[i]);
        box[i] = {states[i] - error, states[i] + error};
    }
    return box;
}

SwitchedSystem::SwitchedSystem(const Model& model, std::span<const double> parameters)
    : switches_(model.switches()), dependsOnTime_(model.dependsOnTime() || switches_.barriers->movesInTime),
      parameters_(parameters.begin(), parameters.end()), heldRates_(switches_.held.rates, parameters),
      plainRates_(model.vectorField().rates, parameters), heldJacobian_(switches_.held.jacobian, parameters),
      conditions_(switches_.heldConditions, parameters), markers_(switches_.markers->kernel, parameters),
      timed_(switches_.timed, parameters), stateDriven_(switches_.stateDriven, parameters),
      timedOverSpan_(switches_.timed, parameters, Rounding::AsComputed),
      stateDrivenOverBox_(switches_.stateDriven, parameters, Rounding::AsComputed),
      eventCount_(sizeOf(model.equations().events)), held_(switches_.inputCount), isPinned_(switches_.count()),
      current_(switches_.count()), box_(model.stateCount()) {
    undefined_.states.resize(model.stateCount());
    samples_.fill(undefined_.states);
    markerValues_.fill(std::vector<double>(switches_.markers->outputCount));
    for (const Tape* tape : {switches_.stateDriven.get(), switches_.barriers->measures.get()}) {
        for (const Program::Load& load : tape->program().states) {
            watchedStates_.push_back(load.input);
        }
    }
}

void SwitchedSystem::setParameters(std::span<const double> parameters) {
    std::ranges::copy(parameters, parameters_.begin());
    for (Evaluator* evaluator :
         {&heldRates_, &plainRates_, &heldJacobian_, &conditions_, &markers_, &timed_, &stateDriven_}) {
        evaluator->setParameters(parameters);
    }
    const std::vector<Interval> points(parameters.begin(), parameters.end());
    timedOverSpan_.setParameters(points);
    stateDrivenOverBox_.setParameters(points);
}

bool SwitchedSystem::rates(double time, std::span<const double> states, std::span<double> out) noexcept {
    heldRates_({time, states, held_}, out);
    if (allFinite(out)) {
        return true;
    }
    // A held branch may be undefined past its switch, as in if(c > 0, c*log(c), 0). The other branch is then used.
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

void SwitchedSystem::jacobian(double time, std::span<const double> states, std::span<double> entries) noexcept {
    heldJacobian_({time, states, held_}, entries);
}

bool SwitchedSystem::hasPoleBetween(double time, std::span<const double> from, std::span<const double> to) {
    const FeatureMarkers& features = *switches_.markers;
    auto& [before, after] = markerValues_;
    markers(time, from, before);
    markers(time, to, after);
    for (int i = 0; i < sizeOf(features.markers); ++i) {
        if (features.markers[i].isDenominator && std::min(before[i], after[i]) < 0 &&
            std::max(before[i], after[i]) > 0) {
            return true;
        }
    }
    return false;
}

void SwitchedSystem::softenRootsWithin(const Tolerances& tolerances) {
    const std::span<double> errors = std::span(held_).subspan(switches_.roots->firstInput, switches_.roots->inputCount);
    const double usualError = tolerances.worstError() / 10;
    for (int i = 0; i < sizeOf(errors); ++i) {
        errors[i] = usualError * (i == 0 ? tolerances.relative : tolerances.absolute[i - 1]);
    }
}

void SwitchedSystem::pin(int index, double value) {
    isPinned_[index] = true;
    held_[index] = value;
}

std::optional<NodeId> SwitchedSystem::hold(double time, std::span<const double> states) {
    timed_({time}, current_);
    stateDriven_({time, states}, std::span(current_).subspan(switches_.timedCount));
    std::optional<NodeId> changed;
    for (int i = switches_.count() - 1; i >= 0; --i) {
        if (!isPinned_[i] && !isSame(std::exchange(held_[i], current_[i]), current_[i])) {
            changed = switches_.nodes[i];
        }
    }
    return changed;
}

std::vector<double> SwitchedSystem::conditions(double time, std::span<const double> states) {
    std::vector<double> values(eventCount_);
    conditions_({time, states, held_}, values);
    return values;
}

/// Compares the switches from `first` on with numbers, or with intervals, which differ unless they are that one point.
template <class Values>
bool SwitchedSystem::differsFromHeld(const Values& values, int first) const {
    return std::ranges::any_of(std::views::iota(0, sizeOf(values)), [&](int i) {
        const Interval value(values[i]);
        return !(isSame(value.low, held_[first + i]) && isSame(value.high, held_[first + i])) && !isPinned_[first + i];
    });
}

ChangeSearch SwitchedSystem::nextTimedChange(double from, double until) {
    const std::span<double> values = std::span(current_).first(switches_.timedCount);
    const auto mayChange = [this](double a, double b) { return differsFromHeld(timedOverSpan_({{a, b}}), 0); };
    const auto hasChanged = [&](double time) {
        timed_({time}, values);
        return differsFromHeld(values, 0);
    };
    return findFirstChange({mayChange, hasChanged}, from, until, timedResolution * until, timedSearchLimit);
}

std::optional<Change> SwitchedSystem::changeInLastStep(const Integrator& integrator, double from,
                                                       std::span<const double> startStates) {
    const int first = switches_.timedCount;
    if (first == switches_.count()) {
        return std::nullopt;
    }
    const auto mayChange = [this, first](const Inputs<Interval>& box) {
        return differsFromHeld(stateDrivenOverBox_(box), first);
    };
    const auto hasChanged = [this, first](const Inputs<double>& point) {
        const std::span<double> values = std::span(current_).subspan(first);
        stateDriven_(point, values);
        return differsFromHeld(values, first);
    };
    // One test of the whole step rules out a change in nearly all cases.
    const double to = integrator.time();
    const std::span<const double> endStates = integrator.states();
    integrator.interpolate(0.5 * (from + to), samples_[1]);
    enclosePath(startStates, samples_[1], endStates);
    if (!mayChange({{from, to}, box_}) && !hasChanged({to, endStates})) {
        return std::nullopt;
    }
    return changeInLastStep(integrator, from, mayChange, hasChanged);
}

void SwitchedSystem::enclosePath(std::span<const double> first, std::span<const double> middle,
                                 std::span<const double> last) {
    for (const int i : watchedStates_) {
        // The deviation from the chord bounds how far the path goes beyond its three samples.
        const double bend = std::abs(middle[i] - 0.5 * (first[i] + last[i]));
        box_[i] = {std::min(std::min(first[i], middle[i]), last[i]) - bend,
                   std::max(std::max(first[i], middle[i]), last[i]) + bend};
    }
}

std::optional<Change> SwitchedSystem::changeInLastStep(const Integrator& integrator, double from,
                                                       const std::function<bool(const Inputs<Interval>&)>& mayChange,
                                                       const std::function<bool(const Inputs<double>&)>& hasChanged) {
    const double to = integrator.time();
    const auto statesAt = [&](double time, std::vector<double>& buffer) -> std::span<const double> {
        if (time == to) {
            return integrator.states();
        }
        integrator.interpolate(time, buffer);
        return buffer;
    };
    const auto mayChangeOver = [&](double a, double b) {
        enclosePath(statesAt(a, samples_[0]), statesAt(0.5 * (a + b), samples_[1]), statesAt(b, samples_[2]));
        return mayChange({{a, b}, box_});
    };
    const auto hasChangedAt = [&](double time) { return hasChanged({time, statesAt(time, samples_[0])}); };
    return findFirstChange({std::cref(mayChangeOver), std::cref(hasChangedAt)}, from, to, stepResolution * (to - from),
                           stepSearchLimit)
        .change;
}

std::optional<SwitchedSystem::Point> SwitchedSystem::takeUndefinedPoint() {
    return std::exchange(wasUndefined_, false) ? std::optional(undefined_) : std::nullopt;
}

} // namespace retort
