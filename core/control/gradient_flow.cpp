#include "control/gradient_flow.h"

#include "control/operating_point.h"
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
double usualFlowGain(const ScheduledPlant& plant, const Graph& graph, const NodeIds& slopes, int unknowns) {
    const SchedulePoint middle = ScheduleCurve(plant.schedule).at(plant.schedule.range().at(0.5));
    const Setting setting = plant.schedule.settingAt(plant.model->setting(plant.values), middle);
    const Matrix jacobian = toVector(evaluateOnce(graph, slopes, setting.parameters, {0, middle.states}))
                                .reshaped(sizeOf(slopes) / unknowns, unknowns);
    const Vector rates = symmetricEigenPairs(jacobian.transpose() * jacobian).values;
    const double slowest = (rates.array() > 1e-14 * rates[0]).select(rates, infinity).minCoeff();
    const double gain =
        80 /
        settlingSpan(
            SteadySystem(*plant.model, setting, manipulatedAround(setting, plant.schedule.handles)).spectrum()) /
        slowest;
    return std::isfinite(gain) && gain > 0 ? roundedTo(gain, 2) : 1;
}

/// The rates, with each conserved sum in place of a rate that the others imply.
NodeIds steadyResiduals(const ScheduledPlant& plant, const Model& model, Graph& graph) {
    NodeIds residuals = nodesOf(model.states(), &State::rate);
    const Setting setting = plant.model->setting(plant.values);
    std::vector<FreeParameter> varied = manipulatedAround(setting, plant.schedule.handles);
    varied.push_back({plant.schedule.parameter, plant.schedule.range()});
    const Coordinates coordinates = findCoordinates(*plant.model, setting, varied);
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

/// Directional derivatives for the direction that has a 1 at `place`, of its `size` components.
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
    draft.addHeading("The schedule on line: copies of the unknowns descend the squares of the steady-state residuals");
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
        // A target may call a table, which only its own text can stand for.
        const NodeIds parts = graph.reachableFrom({&target, 1});
        if (std::ranges::any_of(parts, [&graph](NodeId part) { return graph[part].operation == Operation::Lookup; })) {
            names.emplace(target, "(" + withRenamed(formulas[k], draft.parameter, draft.argument) + ")");
        }
    }
    residuals = graph.substitute(residuals, wanted);

    // For each unknown, its place in a direction, and the state that copies it.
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
    for (int j = 0; j < sizeOf(draft.handles); ++j) {
        addCopy(model->parameters()[plant.schedule.handles[j]], model->stateCount() + plant.schedule.handles[j],
                draft.plannedHandles[j]);
        draft.define(draft.handles[j], unknowns.back().second);
    }
    const NodeIds tangents = directionalDerivative(graph, residuals, model->stateCount(), 0);
    NodeIds slopes;
    NodeIds descents;
    for (const auto& [place, copy] : unknowns) {
        const NodeIds column = alongAxis(graph, tangents, place, model->stateCount() + sizeOf(model->parameters()));
        descents.push_back(innerProduct(graph, column, residuals));
        std::ranges::copy(column, std::back_inserter(slopes));
    }
    const double speed = gain ? *gain : usualFlowGain(plant, graph, slopes, sizeOf(unknowns));
    const std::string factor = draft.addParameter("flow_gain", speed, "", {speed / 1000, 10 * speed}, {});
    const Names written = writeFormulas(graph, descents, names, draft);
    for (int i = 0; i < sizeOf(unknowns); ++i) {
        draft.addLine(unknowns[i].second + "' = -" + joined({factor, written[i]}, "*"));
    }
    return draft.text();
}

} // namespace retort
