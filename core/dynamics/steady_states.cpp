#include "dynamics/steady_states.h"

#include "dynamics/steady_search.h"
#include "model/fault.h"
#include "support/text.h"

namespace retort {
namespace {

SteadyState describe(SteadySystem& system, const Vector& position) {
    system.moveTo(position);
    SteadyState state{system.states(), system.spectrum()};
    state.spectrum.setSmallestToZero(nullity(system, position));
    return state;
}

} // namespace

std::string whyNotExhaustive(const Model& model, const Setting& setting) {
    std::vector<std::string> unbounded;
    for (int i = 0; i < model.stateCount(); ++i) {
        if (!setting.bounds[i].isBounded()) {
            unbounded.push_back(model.states()[i].name);
        }
    }
    if (unbounded.empty() || model.stateCount() > 8 || model.equations().isProjected ||
        model.equations().iteratesVars) {
        return "the ranges could not be searched completely";
    }
    return "a complete search needs a range for " + listed(unbounded);
}

SteadyStates findSteadyStates(const Model& model, const Setting& setting, Effort effort, const Monitor& monitor) {
    SteadySystem system(model, setting, {});
    SteadySearch search(system, system.start(), monitor);
    const bool isThorough = effort == Effort::Thorough;
    SteadyStates result{.warnings = system.assumptions()};
    search.tryFrom(system.start());
    result.isExhaustive = search.exhaust(isThorough ? 200'000 : 3000);
    if (!result.isExhaustive) {
        const int guesses = system.isCostly() ? 24 : std::clamp(16'000 / (system.size() * system.size()), 24, 1000);
        search.scatter(isThorough || model.equations().isProjected ? guesses : guesses / 6, 0);
    }
    for (const Vector& position : search.found()) {
        result.found.push_back(describe(system, position));
    }
    std::ranges::sort(result.found, {}, &SteadyState::states);

    const auto searchedTo = [](const SteadyState& state) { return state.spectrum.searchedTo; };
    if (const auto least = std::ranges::min_element(result.found, {}, searchedTo);
        least != result.found.end() && searchedTo(*least) < infinity) {
        result.warnings.push_back(shortSearchWarning(searchedTo(*least)));
    }
    if (search.foundContinuum()) {
        result.warnings.emplace_back(
            "the steady states are not isolated but fill a line or surface; these are samples");
    } else if (sizeOf(result.found) >= mostSteadyStates) {
        result.warnings.push_back("the search stopped at the limit of " + counted(mostSteadyStates, "steady state"));
    } else if (!result.isExhaustive && isThorough) {
        result.warnings.push_back("there may be more steady states: " + whyNotExhaustive(model, setting));
    }
    if (const auto fault = findFaultInRates(model.equations(), setting.parameters, {0, setting.initial});
        fault && result.found.empty()) {
        result.warnings.push_back("at the initial values, " + fault->message);
    }
    return result;
}

} // namespace retort
