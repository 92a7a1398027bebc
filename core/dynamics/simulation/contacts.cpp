#include "dynamics/simulation/contacts.h"

#include <numeric>
#include <ranges>
#include <utility>

namespace retort {
namespace {

/// In errors of the gap: a bounce that is no higher has died away, and states that are further off have left.
constexpr double clearance = 10;

/// In errors of the constraint: states that have drifted or jumped this far through a barrier fire its event again.
constexpr double deepestDrift = 30;

/// A flight that is a smaller share of the time so far cannot be told from its start.
constexpr double shortestFlight = 1e-10;

} // namespace

Contacts::Contacts(const Model& model, HeldSystem& system, const Tolerances& tolerances)
    : model_(model), barriers_(*model.switches().barriers), system_(system), tolerances_(tolerances),
      contacts_(barriers_.all.size()), boundParameters_(system.parameters().begin(), system.parameters().end()),
      measures_(barriers_.measures, boundParameters_),
      measuresOverBox_(barriers_.measures, boundParameters_, Rounding::AsComputed),
      values_(barriers_.measures->outputCount()) {}

template <class Value>
Contacts::Measures<Value> Contacts::measuresIn(std::span<const Value> all, const Barrier& barrier, double side) {
    const std::span<const Value> own = all.subspan(barrier.firstMeasure);
    return {Value(side) * own[0], Value(side) * own[1], Value(side) * own[2]};
}

void Contacts::evaluate(double time, std::span<const double> states) {
    if (!std::ranges::equal(boundParameters_, system_.parameters())) {
        std::ranges::copy(system_.parameters(), boundParameters_.begin());
        measures_.setParameters(boundParameters_);
        measuresOverBox_.setParameters(std::vector<Interval>(boundParameters_.begin(), boundParameters_.end()));
    }
    measures_({time, states, system_.heldValues()}, values_);
}

std::span<const Interval> Contacts::evaluate(const Inputs<Interval>& box) {
    const std::vector<Interval> held(system_.heldValues().begin(), system_.heldValues().end());
    return measuresOverBox_({box.time, box.states, held});
}

Contacts::Measures<double> Contacts::errorsAt(const Barrier& barrier, double time, std::span<const double> states) {
    const Measures<Interval> ranges = measuresIn(
        evaluate({Interval(time), errorBox(tolerances_, states, 0.5 * std::sqrt(sizeOf(states)))}), barrier, 1);
    return {ranges.gap.width(), ranges.constraint.width(),
            std::isfinite(ranges.push.width()) ? ranges.push.width() : 0};
}

bool Contacts::make(const Firing& firing, double time, std::span<double> states) {
    // In `h <= 0 and v < 0` both comparisons are barriers, but it is the floor that holds the ball.
    for (const bool isImpact : {true, false}) {
        for (int i = 0; i < sizeOf(contacts_); ++i) {
            const Barrier& barrier = barriers_.all[i];
            if (barrier.event == firing.event && barrier.isImpact == isImpact &&
                (contacts_[i] || makeWith(i, firing, time, states))) {
                return !contacts_[i]->rebounds;
            }
        }
    }
    return false;
}

bool Contacts::makeWith(int index, const Firing& firing, double time, std::span<double> states) {
    const Barrier& barrier = barriers_.all[index];
    Contact contact{.side = firing.held[barrier.comparison] != 0 ? 1.0 : -1.0};
    evaluate(time, firing.states);
    const double arrivalSpeed = std::abs(measuresIn<double>(values_, barrier, contact.side).constraint);
    evaluate(time, states);
    const auto [gap, constraint, push] = measuresIn<double>(values_, barrier, contact.side);
    contact.errors = errorsAt(barrier, time, states);
    bool touches = std::abs(gap) <= clearance * contact.errors.gap;
    if (barrier.isImpact) {
        // The impact is located only to the last digit of t, and a resting body may have drifted.
        contact.errors.gap += 4 * machineEpsilon * time * arrivalSpeed;
        const double flight = push < 0 ? -2 * constraint / push : infinity;
        const bool fallsBack = constraint * flight / 4 <= clearance * contact.errors.gap ||
                               flight < shortestFlight * time || (firing.accumulates && push < 0);
        touches = gap <= clearance * contact.errors.gap && -gap <= clearance * deepestDrift * contact.errors.gap &&
                  -constraint <= contact.errors.constraint;
        contact.rebounds = constraint > contact.errors.constraint && !fallsBack;
    }
    contact.direction = touches ? directionOf(barrier, contact.side, time, states) : std::vector<double>();
    if (contact.direction.empty()) {
        return false;
    }
    const std::vector<int>& targets = model_.equations().events[barrier.event].targets;
    const double excess =
        barrier.isImpact && !contact.rebounds ? contact.side * constraint / slopeAlong(barrier, contact.direction) : 0;
    for (int i = 0; i < sizeOf(targets); ++i) {
        const double left = states[targets[i]] - excess * contact.direction[i];
        states[targets[i]] = std::abs(left) <= 4 * machineEpsilon * std::abs(states[targets[i]]) ? 0 : left;
    }
    for (const int pinned : barrier.pinned) {
        system_.pin(pinned, firing.held[pinned]);
    }
    const bool isPressed = push <= 0 && !contact.rebounds;
    contacts_[index] = std::move(contact);
    ++count_;
    press(index, isPressed);
    return true;
}

/// How the event moves its targets when they are a little further inside its condition, with the lead's move as the
/// unit. Empty if that does not take them back. The measures must have been evaluated at the states.
std::vector<double> Contacts::directionOf(const Barrier& barrier, double side, double time,
                                          std::span<const double> states) {
    const std::vector<int>& targets = model_.equations().events[barrier.event].targets;
    Evaluator assign(model_.switches().assignments[barrier.event], system_.parameters());
    std::vector<double> direction(targets.size());
    direction[barrier.lead] = 1;
    const int lead = targets[barrier.lead];
    const double size = std::ldexp(1.0, std::ilogb(tolerances_.of(lead, states[lead]) / tolerances_.relative));
    std::vector<double> inside(states.begin(), states.end());
    const double inward = std::copysign(size / 64, -side * slopeAlong(barrier, direction));
    inside[lead] += inward;
    std::vector<double> fromHere(targets.size());
    assign({time, states}, fromHere);
    assign({time, inside}, direction);
    for (int i = 0; i < sizeOf(targets); ++i) {
        direction[i] -= fromHere[i] + (i == barrier.lead ? inward : 0);
    }
    const double unit = direction[barrier.lead];
    if (!(-unit / inward > 1e-6 && side * slopeAlong(barrier, direction) > 0)) {
        return {};
    }
    for (double& component : direction) {
        component /= unit;
    }
    return direction;
}

double Contacts::slopeAlong(const Barrier& barrier, std::span<const double> direction) const {
    return std::inner_product(direction.begin(), direction.end(), values_.begin() + barrier.firstMeasure + 3, 0.0);
}

bool Contacts::review(double time, std::span<const double> states, std::vector<double>& isTrue) {
    const int countBefore = count_;
    bool isEvaluated = false;
    for (int i = 0; i < sizeOf(contacts_); ++i) {
        if (!contacts_[i]) {
            continue;
        }
        if (!std::exchange(isEvaluated, true)) {
            evaluate(time, states);
        }
        const Contact& contact = *contacts_[i];
        const Barrier& barrier = barriers_.all[i];
        const auto [gap, constraint, push] = measuresIn<double>(values_, barrier, contact.side);
        const double allowed = clearance * contact.errors.gap;
        if (gap > allowed || constraint < -deepestDrift * contact.errors.constraint || isTrue[barrier.event] == 0) {
            isTrue[barrier.event] = gap > allowed ? isTrue[barrier.event] : 0;
            end(i);
        } else if (contact.isPressed ? push > 0 : push < -contact.errors.push && !contact.rebounds) {
            press(i, !contact.isPressed);
        } else {
            continue;
        }
        // The later barriers see what this one does.
        isEvaluated = false;
    }
    return count_ < countBefore;
}

bool Contacts::mayNeedReview(std::span<const Interval> all) const {
    return std::ranges::any_of(std::views::iota(0, sizeOf(contacts_)), [&](int i) {
        if (!contacts_[i]) {
            return false;
        }
        const Contact& contact = *contacts_[i];
        const auto [gap, constraint, push] = measuresIn(all, barriers_.all[i], contact.side);
        return gap.high > clearance * contact.errors.gap ||
               constraint.low < -deepestDrift * contact.errors.constraint ||
               (contact.isPressed ? push.high > 0 : push.low < -contact.errors.push && !contact.rebounds);
    });
}

std::optional<Change> Contacts::changeInLastStep(const Integrator& integrator, double from) {
    if (count_ == 0) {
        return std::nullopt;
    }
    const auto hasChanged = [this](const Inputs<double>& point) {
        evaluate(point.time, point.states);
        return mayNeedReview(std::vector<Interval>(values_.begin(), values_.end()));
    };
    const auto mayChange = [this](const Inputs<Interval>& box) {
        // A constraint on several moving states is wide over a box. It only drifts, so points show it well enough.
        const std::span<const Interval> ranges = evaluate(box);
        std::vector<Interval> pushes(ranges.size());
        for (const Barrier& barrier : barriers_.all) {
            pushes[barrier.firstMeasure + 2] = ranges[barrier.firstMeasure + 2];
        }
        return mayNeedReview(pushes);
    };
    return system_.changeInLastStep(integrator, from, mayChange, hasChanged);
}

void Contacts::press(int index, bool isPressed) {
    Contact& contact = *contacts_[index];
    contact.isPressed = isPressed;
    for (int i = 0; i < sizeOf(contact.direction); ++i) {
        system_.setInput(barriers_.all[index].firstInput + i, isPressed ? contact.direction[i] : 0);
    }
}

void Contacts::end(int index) {
    press(index, false);
    for (const int pinned : barriers_.all[index].pinned) {
        system_.unpin(pinned);
    }
    contacts_[index].reset();
    --count_;
}

void Contacts::endAll() {
    for (int i = 0; i < sizeOf(contacts_); ++i) {
        if (contacts_[i]) {
            end(i);
        }
    }
}

std::optional<NodeId> Contacts::anyComparison() const {
    const auto first =
        std::ranges::find_if(contacts_, [](const std::optional<Contact>& one) { return one.has_value(); }) -
        contacts_.begin();
    return count_ == 0 ? std::nullopt : std::optional(model_.switches().nodes[barriers_.all[first].comparison]);
}

} // namespace retort
