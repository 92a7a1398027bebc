#include "dynamics/steady/steady_states.h"

#include "dynamics/steady/integrating_states.h"
#include "dynamics/steady/steady_search.h"
#include "model/evaluation/fault.h"
#include "support/text.h"

namespace retort {
namespace {

SteadyState describe(SteadySystem& system, const Vector& position, int integrators) {
    Spectrum spectrum = spectrumOfSteadyState(system, position);
    addIntegrators(spectrum, integrators);
    return {system.ownStates(), std::move(spectrum), system.unknownVars()};
}

bool isAtRestEverywhere(const Model& model, const Setting& setting) {
    std::vector<double> rates(model.stateCount());
    Evaluator(model.field().rates, setting.parameters)({0, setting.initial}, rates);
    return std::ranges::count(rates, 0.0) == sizeOf(rates) && findCoordinates(model, setting, {}).size() == 0;
}

} // namespace

std::string whyNotExhaustive(const Model& model, const Setting& setting) {
    const bool hasVars = model.equations().iteratesVars;
    const Model& searched = hasVars ? model.withVars() : model;
    const std::vector<Range> bounds = hasVars ? model.settingWithVars(setting).bounds : setting.bounds;
    std::vector<std::string> unbounded;
    for (int i = 0; i < searched.stateCount(); ++i) {
        if (!bounds[i].isBounded()) {
            unbounded.push_back(searched.states()[i].name);
        }
    }
    if (unbounded.empty() || searched.stateCount() > 8 || model.equations().isProjected) {
        return "the ranges could not be searched completely";
    }
    return "a complete search needs a range for " + listed(unbounded);
}

SteadyStates findSteadyStates(const Model& model, const Setting& setting, Effort effort, const Monitor& monitor) {
    if (isAtRestEverywhere(model, setting)) {
        return {.found = {{setting.initial, {std::vector<std::complex<double>>(model.stateCount())}}},
                .isContinuum = true,
                .warnings = {
                    "every rate is zero whatever the states are, so every state is steady; this is the initial one"}};
    }
    SteadySystem system = wellScaledSystem(model, setting, {}).withVarsAsUnknowns();
    SteadySearch search(system, system.start(), monitor);
    const bool isThorough = effort == Effort::Thorough;
    SteadyStates result{.warnings = system.assumptions()};
    search.tryFrom(system.start());
    const bool isGlance = effort == Effort::Glance;
    const int boxes = isGlance ? 150 : 3000;
    result.isExhaustive = search.exhaust(isThorough ? 200'000 : boxes);
    if (!result.isExhaustive) {
        const int guesses = system.isCostly() ? 24 : std::clamp(16'000 / (system.size() * system.size()), 24, 1000);
        const int fewer = isGlance ? std::min(guesses / 6, 12) : guesses / 6;
        search.scatter(isThorough || model.equations().isProjected ? guesses : fewer, 0);
    }
    const int integrators = system.coordinates().laws.empty() ? 0 : integratorCount(model, setting, {});
    const auto describeNew = [&] {
        for (const Vector& position : std::span(search.found()).subspan(result.found.size())) {
            result.found.push_back(describe(system, position, integrators));
        }
    };
    describeNew();
    if (isThorough && !result.isExhaustive && !system.isSparse() &&
        std::ranges::all_of(
            result.found, [](const SteadyState& state) { return state.spectrum.stability() == Stability::Unstable; })) {
        search.tryEndOfRun();
        describeNew();
    }
    result.isContinuum = search.foundContinuum();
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
