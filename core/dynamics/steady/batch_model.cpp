#include "dynamics/steady/batch_model.h"

#include "dynamics/branches/steady_diagram.h"
#include "dynamics/steady/steady_search.h"

namespace retort {
namespace {

constexpr int signSamples = 200;

/// Whether some state only ever falls, as a reactant does, or only rises within its range, as a conversion does. A
/// state without a range is taken to keep its sign.
bool hasOneWayState(const Model& model, const Setting& setting, const std::optional<FreeParameter>& parameter) {
    RandomStream random(1);
    std::vector<double> parameters = setting.parameters;
    std::vector<double> states(model.stateCount());
    std::vector<double> rates(states.size());
    std::vector<Range> seen(states.size(), Range{0, 0});
    Evaluator ratesAt(model.vectorField().rates, parameters);
    for (int sample = 0; sample < signSamples; ++sample) {
        if (parameter) {
            parameters[parameter->index] = parameter->range.at(random.uniform());
            ratesAt.setParameters(parameters);
        }
        for (int i = 0; i < model.stateCount(); ++i) {
            const Range bounds = setting.bounds[i];
            const double size = setting.typicalSize(i) * std::pow(10, random.between(-6, 3));
            states[i] = bounds.isBounded() && random.uniform() < 0.7
                            ? bounds.at(random.uniform())
                            : std::clamp(std::copysign(size, setting.initial[i]), bounds.low, bounds.high);
        }
        ratesAt({0, states}, rates);
        for (int i = 0; i < model.stateCount(); ++i) {
            seen[i] = std::isnan(rates[i]) ? seen[i] : seen[i].unitedWith({rates[i], rates[i]});
        }
    }
    for (int i = 0; i < model.stateCount(); ++i) {
        if (seen[i].low < 0 ? seen[i].high == 0 : seen[i].high > 0 && setting.bounds[i].isBounded()) {
            return true;
        }
    }
    return false;
}

/// Whether every state takes part in a conservation law, so that nothing flows in or out.
bool isClosedSystem(const Coordinates& coordinates) {
    std::vector<bool> isTied(coordinates.size());
    for (const ConservationLaw& law : coordinates.laws) {
        for (const ConservationLaw::Term& term : law.terms) {
            isTied[term.coordinate] = true;
        }
    }
    return std::ranges::count(isTied, false) == 0;
}

} // namespace

bool isBatchModel(const Model& model, const Setting& setting, const std::optional<FreeParameter>& parameter,
                  const Monitor& monitor) {
    const Coordinates coordinates = findCoordinates(model, setting, {});
    if (coordinates.size() == 0 || integratorCount(model, setting, {}, sizeOf(coordinates.laws)) > 0) {
        return false;
    }
    const bool runsDown = isClosedSystem(coordinates) || hasOneWayState(model, setting, parameter);
    if (!runsDown) {
        SteadySystem system(model, setting, {});
        if (const std::optional<Vector> state = SteadySolver(system).pseudoTransient(system.start());
            state && nullity(system, *state) == 0) {
            return false;
        }
    }
    if (parameter) {
        const Diagram diagram =
            traceSteadyDiagram(model, setting, {.parameter = *parameter, .effort = Effort::Coarse}, monitor);
        if (!diagram.branches.empty()) {
            return runsDown && diagram.points.empty();
        }
    }
    const SteadyStates steady = findSteadyStates(model, setting, Effort::Coarse, monitor);
    return steady.found.empty() || steady.isContinuum || (runsDown && steady.found.size() == 1);
}

} // namespace retort
