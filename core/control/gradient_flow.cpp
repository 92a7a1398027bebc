#include "control/scheduled_loop.h"
#include "model/editing/formula_writer.h"
#include "model/editing/text_edits.h"
#include "model/graph/derivatives.h"
#include "model/language/lexer.h"
#include "numerics/linear/symmetric.h"
#include "support/rounding.h"
#include "support/text.h"

namespace retort {
namespace {

using Names = std::vector<std::string>;

/// The gain at which the slowest mode of the flow is ten times faster than the plant's, in the middle of the schedule.
double usualFlowGain(const ScheduledPlant& plant, const Graph& graph, const NodeIds& derivatives, int unknowns) {
    const SchedulePoint middle = ScheduleCurve(plant.schedule).at(plant.schedule.range().at(0.5));
    const Matrix jacobian =
        toVector(evaluateOnce(graph, derivatives, plant.settingAt(middle).parameters, {0, middle.states}))
            .reshaped(sizeOf(derivatives) / unknowns, unknowns);
    const Vector rates = symmetricEigenPairs(jacobian.transpose() * jacobian).values;
    const double slowest = (rates.array() > 1e-14 * rates[0]).select(rates, infinity).minCoeff();
    const double gain = 80 / settlingTimeOf(plant.systemAt(middle).spectrum()) / slowest;
    return std::isfinite(gain) && gain > 0 ? roundedTo(gain, 2) : 1;
}

/// The residuals F of the steady state: the rates, with a conservation law in place of each redundant rate.
NodeIds steadyResiduals(const ScheduledPlant& plant, const Model& model, Graph& graph) {
    NodeIds residuals = nodesOf(model.states(), &State::rate);
    std::vector<FreeParameter> varied = manipulatedAround(plant.setting, plant.schedule.inputs);
    varied.push_back({plant.schedule.parameter, plant.schedule.range()});
    const Coordinates coordinates = findCoordinates(*plant.model, plant.setting, varied);
    const std::unordered_map<NodeId, NodeId> formulas = coordinates.replacementsIn(graph);
    for (const ConservationLaw& law : coordinates.laws) {
        const Formula state{&graph, model.states()[law.state].node};
        if (coordinates.formulas) {
            residuals[law.state] = graph.make(Operation::Subtract, state.id, formulas.at(state.id));
            continue;
        }
        Formula excess = state - state.number(law.total);
        for (const ConservationLaw::Term& term : law.terms) {
            excess = excess - state.number(term.weight) *
                                  Formula{&graph, model.states()[coordinates.independent[term.coordinate]].node};
        }
        residuals[law.state] = excess.id;
    }
    return residuals;
}

/// The partial derivatives by one variable: directional derivatives along the unit vector number `place` of `size`.
NodeIds alongAxis(Graph& graph, const NodeIds& tangents, int place, int size) {
    std::unordered_map<NodeId, NodeId> direction;
    for (int i = 0; i < size; ++i) {
        direction[graph.input(Operation::Extra, i)] = i == place ? Graph::one : Graph::zero;
    }
    return graph.substitute(tangents, direction);
}

std::string withRenamed(const std::string& formula, const std::string& name, const std::string& other) {
    std::vector<std::pair<Span, std::string>> replacements;
    for (const Token& token : tokenize(formula)) {
        if (token.is(name)) {
            replacements.emplace_back(token.span, other);
        }
    }
    return withReplacements(formula, replacements);
}

NodeId innerProduct(Graph& graph, const NodeIds& a, const NodeIds& b) {
    NodeId sum = Graph::zero;
    for (int row = 0; row < sizeOf(a); ++row) {
        sum = graph.make(Operation::Add, sum, graph.make(Operation::Chain, a[row], b[row]));
    }
    return sum;
}

} // namespace

std::string gradientFlowText(const ScheduledPlant& plant, const ModelSource& withTargets,
                             const std::vector<std::pair<int, std::string>>& targets, std::optional<double> gain) {
    Names formulas(targets.size());
    std::ranges::transform(targets, formulas.begin(), [](const auto& target) { return target.second; });
    const std::shared_ptr<const Model> model = Model::compile(withFormulas(withTargets, formulas));
    Graph graph = model->equations().graph;
    ScheduleDraft draft(plant, withTargets);
    draft.addHeading("On-line schedule: a gradient flow minimises the squared steady-state residuals");
    std::map<NodeId, std::string> names;
    for (const Parameter& parameter : model->parameters()) {
        names[parameter.node] = parameter.name == draft.parameter ? draft.argument : parameter.name;
    }
    NodeIds residuals = steadyResiduals(plant, *model, graph);
    std::unordered_map<NodeId, NodeId> wanted;
    for (int k = 0; k < sizeOf(targets); ++k) {
        const Variable& output = model->outputs()[targets[k].first];
        const NodeId target = model->outputs()[indexOfName(model->outputs(), formulaName(k))].node;
        if (targets[k].first < model->stateCount()) {
            wanted[output.node] = target;
        } else {
            residuals.push_back(graph.make(Operation::Subtract, output.node, target));
        }
        // A table lookup cannot be written back from the graph, so such a target keeps its own text.
        const NodeIds parts = graph.reachableFrom({&target, 1});
        if (std::ranges::any_of(parts, [&graph](NodeId part) { return graph[part].operation == Operation::Lookup; })) {
            names.emplace(target, "(" + withRenamed(formulas[k], draft.parameter, draft.argument) + ")");
        }
    }
    residuals = graph.substitute(residuals, wanted);

    // For each unknown, its index in a direction vector, and the name of the controller's state that estimates it.
    std::vector<std::pair<int, std::string>> unknowns;
    const auto addCopy = [&](const Variable& variable, int place, const std::string& table) {
        unknowns.emplace_back(place, draft.addState(variable.name + "_online", table + "(" + draft.parameter + ")",
                                                    variable.unit, {}, {}));
        names[variable.node] = unknowns.back().second;
    };
    for (int i = 0; i < model->stateCount(); ++i) {
        if (!wanted.contains(model->states()[i].node)) {
            addCopy(model->states()[i], i, draft.plannedStates[i]);
        }
    }
    for (int j = 0; j < sizeOf(draft.inputs); ++j) {
        addCopy(model->parameters()[plant.schedule.inputs[j]], model->stateCount() + plant.schedule.inputs[j],
                draft.plannedInputs[j]);
        draft.define(draft.inputs[j], unknowns.back().second);
    }
    const NodeIds tangents = directionalDerivative(graph, residuals, model->stateCount(), 0);
    NodeIds derivatives;
    NodeIds descents;
    for (const auto& [place, copy] : unknowns) {
        const NodeIds column = alongAxis(graph, tangents, place, model->stateCount() + sizeOf(model->parameters()));
        descents.push_back(innerProduct(graph, column, residuals));
        std::ranges::copy(column, std::back_inserter(derivatives));
    }
    const double speed = gain ? *gain : usualFlowGain(plant, graph, derivatives, sizeOf(unknowns));
    const std::string factor = draft.addParameter("flow_gain", speed, "", {speed / 1000, 10 * speed}, {});
    const Names written = writeFormulas(graph, descents, names, draft);
    for (int i = 0; i < sizeOf(unknowns); ++i) {
        draft.addLine(unknowns[i].second + "' = -" + joined({factor, written[i]}, "*"));
    }
    return draft.text();
}

} // namespace retort
