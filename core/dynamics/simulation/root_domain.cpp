#include "dynamics/simulation/root_domain.h"

#include "model/evaluation/non_finite.h"
#include "model/graph/softened_roots.h"
#include "support/text.h"

namespace retort {

RootDomain::RootDomain(const Model& model, const Setting& setting, const Tolerances& tolerances)
    : equations_(model.equations()), roots_(*model.switches().roots), setting_(setting), tolerances_(tolerances),
      nonNegative_(roots_.rootedStates), admitted_(roots_.radicands.size()) {
    for (int i = 0; i < model.stateCount(); ++i) {
        if (setting.bounds[i].low == 0) {
            nonNegative_.push_back(i);
        }
    }
}

void RootDomain::restart() {
    std::ranges::fill(admitted_, 0);
    evaluators_.reset();
}

RootDomain::Evaluators& RootDomain::evaluators() {
    if (!evaluators_) {
        evaluators_ = {{roots_.written, setting_.parameters, Rounding::AsComputed},
                       {roots_.writtenLets, setting_.parameters, Rounding::AsComputed},
                       {roots_.clampedLets, setting_.parameters}};
    }
    return *evaluators_;
}

bool RootDomain::admits(double time, std::span<const double> states, std::span<const double> radicands) {
    if (std::ranges::equal(radicands, admitted_, [](double value, double lowest) { return !(value < lowest); })) {
        return true;
    }
    if (!isDefinedNear(time, states)) {
        return false;
    }
    std::ranges::transform(radicands, admitted_, admitted_.begin(),
                           [](double value, double lowest) { return value < lowest ? value : lowest; });
    return true;
}

bool RootDomain::isDefinedNear(double time, std::span<const double> states) {
    const std::vector<Interval> box = errorBox(tolerances_, states, tolerances_.worstError());
    return std::ranges::none_of(evaluators().written({Interval(time), box}), &Interval::isUndefined);
}

double RootDomain::exitTime(const Integrator& integrator, double from, double to) {
    std::vector<double> states(setting_.initial.size());
    const auto isOutside = [&](double time) {
        integrator.interpolate(time, states);
        return !isDefinedNear(time, states);
    };
    const ChangeTests tests{[](double /*from*/, double /*to*/) { return false; }, isOutside};
    return findFirstChange(tests, from, to, 1e-3 * (to - from), 100).change.value_or(Change{to, to}).after;
}

RunFailure RootDomain::explain(double time, std::span<const double> states) const {
    // Another tank may be empty, and must not get the blame.
    std::vector<double> cleaned(states.begin(), states.end());
    for (const int i : roots_.rootedStates) {
        cleaned[i] = -cleaned[i] < 0.9 * tolerances_.worstError() * tolerances_.absolute[i] ? std::max(0.0, cleaned[i])
                                                                                            : cleaned[i];
    }
    for (const std::span<const double> point : {std::span<const double>(cleaned), states}) {
        if (const auto fault = findNonFiniteRate(equations_, setting_.parameters, {time, point})) {
            return RunFailure::from(*fault);
        }
        for (const Event& event : equations_.events) {
            if (const auto fault = findNonFinite(equations_, event.condition, setting_.parameters, {time, point})) {
                return {fault->place,
                        fault->message + ", in the condition " + inQuotes(equations_.source.text(event.conditionText)),
                        fault->kind};
            }
        }
    }
    return {{}, "a root of a negative number is undefined", "not-finite"};
}

void RootDomain::clean(std::span<double> states) const {
    for (const int i : nonNegative_) {
        if (states[i] < 0 && -states[i] <= tolerances_.worstError() * tolerances_.absolute[i]) {
            states[i] = 0;
        }
    }
}

bool RootDomain::removeRemainders(std::span<double> states) const {
    bool hasRemovedAny = false;
    for (const int i : roots_.rootedStates) {
        if (states[i] > 0 &&
            states[i] < SoftenedRoots::residualFraction * tolerances_.worstError() * tolerances_.absolute[i]) {
            states[i] = 0;
            hasRemovedAny = true;
        }
    }
    return hasRemovedAny;
}

void RootDomain::completeLets(double time, std::span<const double> states, std::span<double> lets) {
    if (!roots_.clampedLets || std::ranges::none_of(lets, [](double value) { return std::isnan(value); })) {
        return;
    }
    const std::vector<Interval> box = errorBox(tolerances_, states, 2 * tolerances_.worstError());
    const std::span<const Interval> ranges = evaluators().writtenLets({Interval(time), box});
    std::vector<double> clamped(lets.size());
    evaluators().clampedLets({time, states}, clamped);
    for (int i = 0; i < sizeOf(lets); ++i) {
        lets[i] = std::isnan(lets[i]) && !ranges[i].isUndefined() ? clamped[i] : lets[i];
    }
}

} // namespace retort
