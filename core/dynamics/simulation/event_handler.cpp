#include "dynamics/simulation/event_handler.h"

#include "model/evaluation/non_finite.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostEventRounds = 100;

} // namespace

EventHandler::EventHandler(const Model& model, const Setting& setting, double until, SwitchedSystem& system,
                           ConsistentInitialiser& initialiser, const RootDomain& domain, const Tolerances& tolerances)
    : equations_(model.equations()), setting_(setting), until_(until), system_(system), initialiser_(initialiser),
      domain_(domain), constraints_(model, system, tolerances), detectors_(equations_.events.size()) {
    for (const std::shared_ptr<const Kernel>& kernel : model.switches().assignments) {
        assignments_.emplace_back(kernel, setting.parameters);
    }
}

void EventHandler::rebind() {
    for (Evaluator& assignment : assignments_) {
        assignment.setParameters(setting_.parameters);
    }
}

std::vector<int> EventHandler::start(double time, std::span<double> states) {
    std::ranges::fill(detectors_, ZenoDetector());
    wasTrue_ = checkedConditions(time, states);
    std::vector<int> initiallyTrue;
    for (int event = 0; event < sizeOf(wasTrue_); ++event) {
        const std::span<const double> held = system_.heldValues();
        if (wasTrue_[event] != 0 &&
            !constraints_.activate({event, {states.begin(), states.end()}, {held.begin(), held.end()}}, time, states)) {
            initiallyTrue.push_back(event);
        }
    }
    constraints_.update(time, states, wasTrue_);
    return initiallyTrue;
}

std::optional<NodeId> EventHandler::holdSwitches(double time, std::span<double> states, bool refines) {
    const std::optional<NodeId> changed = system_.hold(time, states);
    if (const std::optional<Diagnostic> fault = initialiser_.reinitialise(time, states, refines)) {
        throw RunFailure::from(*fault);
    }
    return changed;
}

void EventHandler::fireEvents(double time, std::span<double> states, const std::function<void(int event)>& fires) {
    for (int round = 0;; ++round) {
        std::vector<double> isTrue = checkedConditions(time, states);
        if (std::vector<double> stillTrue = isTrue; constraints_.update(time, states, stillTrue)) {
            std::ranges::transform(wasTrue_, stillTrue, wasTrue_.begin(), std::multiplies());
            holdSwitches(time, states);
            isTrue = checkedConditions(time, states);
        }
        const std::vector<double> wasTrue = std::exchange(wasTrue_, isTrue);
        std::vector<ActiveConstraints::Firing> firings;
        for (int event = 0; event < sizeOf(isTrue); ++event) {
            if (isTrue[event] == 0 || wasTrue[event] != 0) {
                continue;
            }
            if (round >= mostEventRounds) {
                throw failureOf(event, "event-loop",
                                " is part of a loop of events that trigger each other beyond the limit of " +
                                    counted(mostEventRounds, "round"));
            }
            const std::vector<double> values = assignedValues(event, time, states);
            firings.push_back(firingOf(event, time, states));
            fires(event);
            for (int i = 0; i < sizeOf(values); ++i) {
                states[equations_.events[event].targets[i]] = values[i];
            }
        }
        if (firings.empty()) {
            return;
        }
        // The vars must be exact to show whether an event has put one of them on its barrier.
        const auto mayHold = [this](const ActiveConstraints::Firing& firing) {
            return constraints_.hasBarrier(firing.event);
        };
        holdSwitches(time, states, std::ranges::any_of(firings, mayHold));
        activateConstraints(firings, time, states);
    }
}

ActiveConstraints::Firing EventHandler::firingOf(int event, double time, std::span<const double> states) {
    ActiveConstraints::Firing firing{.event = event, .accumulates = detectors_[event].accumulatesAfter(time, until_)};
    if (constraints_.hasBarrier(event)) {
        firing.states.assign(states.begin(), states.end());
        firing.held.assign(system_.heldValues().begin(), system_.heldValues().end());
    }
    return firing;
}

void EventHandler::activateConstraints(const std::vector<ActiveConstraints::Firing>& firings, double time,
                                       std::span<double> states) {
    bool isAnyActivated = false;
    for (const ActiveConstraints::Firing& firing : firings) {
        if (constraints_.activate(firing, time, states)) {
            detectors_[firing.event] = {};
            isAnyActivated = true;
        } else if (firing.accumulates) {
            throw failureOf(firing.event, "accumulating-events", " fires ever faster, without end");
        }
    }
    if (isAnyActivated) {
        holdSwitches(time, states);
    }
}

std::vector<double> EventHandler::checkedConditions(double time, std::span<const double> states) {
    std::vector<double> conditions = system_.conditions(time, states);
    for (int event = 0; event < sizeOf(conditions); ++event) {
        if (std::isnan(conditions[event])) {
            throwIfUndefined(equations_.events[event].condition, {time, states}, "the condition " + textOf(event));
        }
    }
    return conditions;
}

std::vector<double> EventHandler::assignedValues(int index, double time, std::span<const double> states) {
    const Event& event = equations_.events[index];
    std::vector<double> cleaned(states.begin(), states.end());
    domain_.clean(cleaned);
    std::vector<double> values(event.values.size());
    assignments_[index]({time, cleaned}, values);
    for (int i = 0; i < sizeOf(values); ++i) {
        if (!std::isfinite(values[i])) {
            throwIfUndefined(event.values[i], {time, cleaned},
                             "the new value of " + inQuotes(equations_.states[event.targets[i]].name));
        }
    }
    return values;
}

void EventHandler::throwIfUndefined(NodeId node, const Inputs<double>& inputs, const std::string& context) const {
    if (const auto fault = findNonFinite(equations_, node, setting_.parameters, inputs)) {
        throw RunFailure{fault->place, fault->message + ", in " + context, fault->kind};
    }
}

RunFailure EventHandler::failureOf(int event, MessageKind kind, const std::string& cause) const {
    return {equations_.source.place(equations_.events[event].conditionText), "the event " + textOf(event) + cause,
            kind};
}

std::string EventHandler::textOf(int event) const {
    return inQuotes(equations_.source.text(equations_.events[event].conditionText));
}

} // namespace retort
