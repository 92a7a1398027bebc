#include "dynamics/simulation/run_failure.h"

#include "model/evaluation/non_finite.h"
#include "support/text.h"

namespace retort {
namespace {

/// The state that is moving away from zero the fastest, if that is faster than time can resolve; otherwise -1.
int runawayState(const Setting& setting, const SwitchedSystem::Point& point, const std::vector<double>& rates) {
    int fastest = -1;
    double fastestGrowth = 1e9 / point.time; // It multiplies by e in a billionth of the elapsed time.
    for (int i = 0; i < sizeOf(rates); ++i) {
        const double size = std::abs(point.states[i]);
        const double growth = size > 1e290 ? infinity : rates[i] / point.states[i];
        if (size > setting.typicalSize(i) && growth > fastestGrowth) {
            fastest = i;
            fastestGrowth = growth;
        }
    }
    return fastest;
}

} // namespace

RunFailure explainFailedStep(const Model& model, const Setting& setting, SwitchedSystem& system,
                             const Integrator& integrator, StepOutcome outcome, const SwitchedSystem::Point& point,
                             const std::optional<SwitchedSystem::Point>& undefined) {
    if (outcome == StepOutcome::ToleranceTooTight) {
        return {
            {}, "the tolerances are tighter than the machine's precision; raise rtol or atol", "tolerance-too-tight"};
    }
    std::vector<double> rates(point.states.size());
    const bool hasRates = system.rates(point.time, point.states, rates);
    if (const int runaway = hasRates ? runawayState(setting, point, rates) : -1; runaway >= 0) {
        const State& state = model.states()[runaway];
        return {state.place,
                inQuotes(state.name) + " grows without bound; it has reached " + briefNumber(point.states[runaway], 3),
                "unbounded"};
    }
    const auto fault =
        undefined ? findNonFiniteRate(model.equations(), setting.parameters, {undefined->time, undefined->states})
                  : std::nullopt;
    if (fault) {
        return RunFailure::from(*fault);
    }
    const int worst = integrator.leastAccurateState();
    const State& state = model.states()[worst];
    const std::string value = briefNumber(point.states[worst]);
    if (state.isVar) {
        return {state.place,
                "the balances no longer determine " + inQuotes(state.name) + " near " + value +
                    ": their solution ends there, or becomes unbounded",
                "singular"};
    }
    return {state.place,
            inQuotes(state.name) + " changes too abruptly to integrate; it is " + value + " and its rate is " +
                briefNumber(rates[worst], 3),
            "step-too-small"};
}

} // namespace retort
