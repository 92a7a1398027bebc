#include "dynamics/steady/steady_states.h"

#include "dynamics/steady/box_search.h"
#include "dynamics/steady/steady_search.h"
#include "model/evaluation/non_finite.h"
#include "support/text.h"

namespace retort {
namespace {

/// How many boxes the interval search may examine, for each Effort in order.
constexpr std::array steadyStateBoxes{150, 3000, 3000, 200'000};

/// How many random guesses are tried where the interval search fails.
int guessCountFor(const SteadySystem& system, Effort effort) {
    const int guesses = system.isCostly() ? 24 : std::clamp(16'000 / (system.size() * system.size()), 24, 1000);
    if (effort == Effort::Thorough || system.model().equations().isProjected) {
        return guesses;
    }
    return effort == Effort::Minimal ? std::min(guesses / 6, 12) : guesses / 6;
}

} // namespace

bool hasZeroInitialRates(const Model& model, const Setting& setting) {
    std::vector<double> rates(model.stateCount());
    Evaluator(model.vectorField().rates, setting.parameters)({0, setting.initial}, rates);
    return std::ranges::count(rates, 0.0) == sizeOf(rates);
}

std::string whyNotExhaustive(const Model& model, const Setting& setting) {
    const bool hasVars = model.equations().hasNonlinearBalances;
    const Model& searched = hasVars ? model.withVars() : model;
    const std::vector<Range> bounds = hasVars ? model.settingWithVars(setting).bounds : setting.bounds;
    std::vector<std::string> unbounded;
    for (int i = 0; i < searched.stateCount(); ++i) {
        if (!bounds[i].isBounded()) {
            unbounded.push_back(searched.states()[i].name);
        }
    }
    if (unbounded.empty() || searched.stateCount() > mostSearchedStates || model.equations().isProjected) {
        return "the ranges could not be searched completely";
    }
    return "a complete search needs a range for " + listed(unbounded);
}

SteadyStates findSteadyStates(const Model& model, const Setting& setting, Effort effort, const Monitor& monitor) {
    if (hasZeroInitialRates(model, setting) && findCoordinates(model, setting, {}).size() == 0) {
        return {.found = {{setting.initial, {std::vector<std::complex<double>>(model.stateCount())}}},
                .isContinuum = true,
                .warnings = {Message(
                    "all-states-steady",
                    "every rate is zero whatever the states are, so every state is steady; this is the initial one")}};
    }
    SteadySystem system = wellScaledSystem(model, setting, {}).withVarsAsUnknowns();
    SteadySearch search(system, system.start(), monitor);
    const bool isThorough = effort == Effort::Thorough;
    SteadyStates result{.warnings = system.assumptions()};
    search.tryFrom(system.start());
    result.isExhaustive = search.searchIntervals(steadyStateBoxes.at(static_cast<int>(effort)));
    if (!result.isExhaustive) {
        search.multistart(guessCountFor(system, effort), 0);
    }
    const int integrators = integratorCount(model, setting, {}, sizeOf(system.coordinates().laws));
    double searchedTo = infinity;
    const auto describeNew = [&] {
        for (const Vector& position : std::span(search.found()).subspan(result.found.size())) {
            Spectrum spectrum = spectrumOfSteadyState(system, position);
            spectrum.addIntegrators(integrators);
            searchedTo = std::min(searchedTo, spectrum.searchedTo);
            result.found.push_back({system.ownStates(), std::move(spectrum), system.unknownVars()});
        }
    };
    const auto isUnstable = [](const SteadyState& state) { return state.spectrum.stability() == Stability::Unstable; };
    describeNew();
    if (isThorough && !result.isExhaustive && !system.isSparse() && std::ranges::all_of(result.found, isUnstable)) {
        search.tryEndOfRun();
        describeNew();
    }
    result.isContinuum = search.foundContinuum();
    std::ranges::sort(result.found, {}, &SteadyState::states);

    Warnings& warnings = result.warnings;
    warnOfMissingEigenvalues(warnings, searchedTo);
    if (result.isContinuum) {
        warnings.emplace_back("not-isolated",
                              "the steady states are not isolated but fill a line or surface; these are samples");
    } else if (sizeOf(result.found) >= mostSteadyStates) {
        warnings.emplace_back("size-limit",
                              "the search stopped at the limit of " + counted(mostSteadyStates, "steady state"));
    } else if (!result.isExhaustive && isThorough) {
        warnings.emplace_back("not-exhaustive", "there may be more steady states: " + whyNotExhaustive(model, setting));
    }
    if (const auto fault = findNonFiniteRate(model.equations(), setting.parameters, {0, setting.initial});
        fault && result.found.empty()) {
        warnings.emplace_back(fault->kind, "at the initial values, " + fault->message);
    }
    return result;
}

} // namespace retort
