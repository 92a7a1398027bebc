#include "model/implicit_values.h"

#include "model/elimination.h"
#include "model/tape.h"

namespace retort {
namespace {

/// A last step this small leaves about its square.
constexpr double convergedStep = 1e-5;

std::unordered_map<NodeId, NodeId> pairsOf(const NodeIds& leaves, const NodeIds& values) {
    std::unordered_map<NodeId, NodeId> pairs;
    for (int i = 0; i < sizeOf(leaves); ++i) {
        pairs[leaves[i]] = values[i];
    }
    return pairs;
}

/// A jump has no slope that would give it away.
bool isLinearIn(const Graph& graph, const NodeIds& leaves, NodeIds residuals, const NodeIds& slopes) {
    std::vector<bool> moves(graph.size());
    for (const NodeId leaf : leaves) {
        moves[leaf] = true;
    }
    residuals.insert(residuals.end(), slopes.begin(), slopes.end());
    for (const NodeId id : graph.reachableFrom(residuals)) {
        moves[id] = moves[id] ||
                    std::ranges::any_of(graph[id].usedOperands(), [&moves](NodeId operand) { return moves[operand]; });
        if (moves[id] && isSwitch(graph[id].operation)) {
            return false;
        }
    }
    return std::ranges::none_of(slopes, [&moves](NodeId slope) { return moves[slope]; });
}

std::vector<double> valuesAtStart(const Equations& equations, const NodeIds& nodes) {
    std::vector<double> parameters(equations.parameters.size());
    std::ranges::transform(equations.parameters, parameters.begin(), &Parameter::value);
    const std::vector<double> initial =
        evaluateOnce(equations.graph, nodesOf(equations.states, &State::initial), parameters);
    return evaluateOnce(equations.graph, nodes, parameters, {0, initial});
}

} // namespace

void substituteInRun(Equations& equations, const std::unordered_map<NodeId, NodeId>& replacements) {
    NodeIds nodes;
    equations.forEachRunNode([&](NodeId node) { nodes.push_back(node); });
    nodes = equations.graph.substitute(nodes, replacements);
    auto next = nodes.begin();
    equations.forEachRunNode([&](NodeId& node) { node = *next++; });
}

bool resolveImplicitValues(Equations& equations, const std::vector<ImplicitValue>& values, int newtonSteps) {
    if (values.empty()) {
        return true;
    }
    Graph& graph = equations.graph;
    const NodeIds leaves = nodesOf(values, &ImplicitValue::leaf);
    const NodeIds residuals = nodesOf(values, &ImplicitValue::residual);
    const NodeIds guesses = nodesOf(values, &ImplicitValue::guess);
    const JacobianNodes slopes = jacobianOf(graph, residuals, leaves);
    const Elimination elimination(slopes.sparsity,
                                  valuesAtStart(equations, graph.substitute(slopes.entries, pairsOf(leaves, guesses))));
    if (const int open = elimination.undetermined(); open >= 0) {
        throw equations.source.error(values[open].written,
                                     "at the initial values, the equations do not determine " + values[open].name);
    }
    const bool isLinear = isLinearIn(graph, leaves, residuals, slopes.entries);
    NodeIds solution = isLinear ? NodeIds(leaves.size(), Graph::zero) : guesses;
    NodeIds steps;
    for (int step = 0; step < (isLinear ? 1 : newtonSteps); ++step) {
        const auto current = pairsOf(leaves, solution);
        const NodeIds entries = graph.substitute(slopes.entries, current);
        steps = elimination.solve(graph, entries, graph.substitute(residuals, current));
        std::ranges::transform(solution, steps, solution.begin(), [&graph](NodeId value, NodeId change) {
            return graph.make(Operation::Subtract, value, change);
        });
    }
    NodeIds margins;
    for (const ImplicitValue& value : values) {
        std::ranges::copy(value.margins, std::back_inserter(margins));
    }
    margins = graph.substitute(margins, pairsOf(leaves, solution));
    auto margin = margins.begin();
    for (int i = 0; i < sizeOf(values); ++i) {
        if (!isLinear) {
            Formula value{&graph, solution[i]};
            for (const auto end = margin + sizeOf(values[i].margins); margin != end; ++margin) {
                value = value.provided({&graph, *margin});
            }
            const Formula size = value.squared() + Formula{&graph, guesses[i]}.squared() + value.number(1e-200);
            solution[i] =
                value.provided(value.number(convergedStep * convergedStep) * size - Formula{&graph, steps[i]}.squared())
                    .id;
        }
        graph.noteOrigin(solution[i], values[i].written);
    }
    substituteInRun(equations, pairsOf(leaves, solution));
    return isLinear;
}

} // namespace retort
