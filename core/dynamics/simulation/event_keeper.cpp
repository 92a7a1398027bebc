#include "dynamics/simulation/event_keeper.h"

#include "model/evaluation/fault.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostEventRounds = 100;

} // namespace

EventKeeper::EventKeeper(const Model& model, const Setting& setting, double until, HeldSystem& system, VarKeeper& vars,
                         const RootDomain& domain, const Tolerances& tolerances)
    : equations_(model.equations()), setting_(setting), until_(until), system_(system), vars_(vars), domain_(domain),
      contacts_(model, system, tolerances), histories_(equations_.events.size()) {
    for (const std::shared_ptr<const Kernel>& kernel : model.switches().assignments) {
        assignments_.emplace_back(kernel, setting.parameters);
    }
}

void EventKeeper::rebind() {
    for (Evaluator& assignment : assignments_) {
        assignment.setParameters(setting_.parameters);
    }
}

std::vector<int> EventKeeper::start(double time, std::span<double> states) {
    std::ranges::fill(histories_, FiringHistory());
    wasTrue_ = checkedConditions(time, states);
    std::vector<int> idle;
    for (int event = 0; event < sizeOf(wasTrue_); ++event) {
        const std::span<const double> held = system_.heldValues();
        if (wasTrue_[event] != 0 &&
            !contacts_.make({event, {states.begin(), states.end()}, {held.begin(), held.end()}}, time, states)) {
            idle.push_back(event);
        }
    }
    contacts_.review(time, states, wasTrue_);
    return idle;
}

std::optional<NodeId> EventKeeper::holdSwitches(double time, std::span<double> states, bool polishes) {
    const std::optional<NodeId> changed = system_.hold(time, states);
    if (const std::optional<Diagnostic> fault = vars_.follow(setting_, time, states, polishes)) {
        throw RunFailure{fault->place, fault->message};
    }
    return changed;
}

void EventKeeper::fireEvents(double time, std::span<double> states, const std::function<void(int event)>& fires) {
    for (int round = 0;; ++round) {
        std::vector<double> isTrue = checkedConditions(time, states);
        if (std::vector<double> stillTrue = isTrue; contacts_.review(time, states, stillTrue)) {
            std::ranges::transform(wasTrue_, stillTrue, wasTrue_.begin(), std::multiplies());
            holdSwitches(time, states);
            isTrue = checkedConditions(time, states);
        }
        const std::vector<double> wasTrue = std::exchange(wasTrue_, isTrue);
        std::vector<Contacts::Firing> firings;
        for (int event = 0; event < sizeOf(isTrue); ++event) {
            if (isTrue[event] == 0 || wasTrue[event] != 0) {
                continue;
            }
            if (round >= mostEventRounds) {
                throw failureOf(event, " and what it sets trigger each other more than the limit of " +
                                           counted(mostEventRounds, "time"));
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
        // Only exact vars show whether an event has put one of them on its barrier.
        const auto mayHold = [this](const Contacts::Firing& firing) { return contacts_.hasBarrier(firing.event); };
        holdSwitches(time, states, std::ranges::any_of(firings, mayHold));
        makeContacts(firings, time, states);
    }
}

Contacts::Firing EventKeeper::firingOf(int event, double time, std::span<const double> states) {
    Contacts::Firing firing{.event = event, .accumulates = histories_[event].accumulatesAfter(time, until_)};
    if (contacts_.hasBarrier(event)) {
        firing.states.assign(states.begin(), states.end());
        firing.held.assign(system_.heldValues().begin(), system_.heldValues().end());
    }
    return firing;
}

void EventKeeper::makeContacts(const std::vector<Contacts::Firing>& firings, double time, std::span<double> states) {
    bool hasMadeAny = false;
    for (const Contacts::Firing& firing : firings) {
        if (contacts_.make(firing, time, states)) {
            histories_[firing.event] = {};
            hasMadeAny = true;
        } else if (firing.accumulates) {
            throw failureOf(firing.event, " fires ever faster, without end");
        }
    }
    if (hasMadeAny) {
        holdSwitches(time, states);
    }
}

std::vector<double> EventKeeper::checkedConditions(double time, std::span<const double> states) {
    std::vector<double> conditions = system_.conditions(time, states);
    for (int event = 0; event < sizeOf(conditions); ++event) {
        if (std::isnan(conditions[event])) {
            refuseFault(equations_.events[event].condition, {time, states}, "the condition " + textOf(event));
        }
    }
    return conditions;
}

std::vector<double> EventKeeper::assignedValues(int index, double time, std::span<const double> states) {
    const Event& event = equations_.events[index];
    std::vector<double> cleaned(states.begin(), states.end());
    domain_.clean(cleaned);
    std::vector<double> values(event.values.size());
    assignments_[index]({time, cleaned}, values);
    for (int i = 0; i < sizeOf(values); ++i) {
        if (!std::isfinite(values[i])) {
            refuseFault(event.values[i], {time, cleaned},
                        "the new value of " + inQuotes(equations_.states[event.targets[i]].name));
        }
    }
    return values;
}

void EventKeeper::refuseFault(NodeId node, const Inputs<double>& inputs, const std::string& context) const {
    if (const auto fault = findFault(equations_, node, setting_.parameters, inputs)) {
        throw RunFailure{fault->place, fault->message + ", in " + context};
    }
}

RunFailure EventKeeper::failureOf(int event, const std::string& cause) const {
    return {equations_.source.place(equations_.events[event].conditionText), "the event " + textOf(event) + cause};
}

std::string EventKeeper::textOf(int event) const {
    return inQuotes(equations_.source.text(equations_.events[event].conditionText));
}

} // namespace retort
