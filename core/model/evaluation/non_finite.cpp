#include "model/evaluation/non_finite.h"

#include "model/evaluation/tape.h"
#include "support/text.h"

namespace retort {
namespace {

/// The name of a node if it has one, otherwise what the user wrote for it.
std::string labelOf(const Equations& equations, NodeId id) {
    const Node& node = equations.graph[id];
    if (node.operation == Operation::State) {
        return equations.states[node.index].name;
    }
    if (node.operation == Operation::Parameter) {
        return equations.parameters[node.index].name;
    }
    const auto let = std::ranges::find(equations.lets, id, &Variable::node);
    return let != equations.lets.end() ? let->name : inQuotes(equations.source.text(equations.graph.origin(id)));
}

/// The operand that makes a node not finite, or the node itself if its operands are finite.
NodeId causeOf(const Graph& graph, NodeId id, const std::vector<double>& values) {
    const Node& node = graph[id];
    if (node.operation == Operation::Select && std::isfinite(values[node.operands[0]])) {
        return node.operands[values[node.operands[0]] != 0 ? 1 : 2];
    }
    const std::span<const NodeId> operands = node.usedOperands();
    const auto notFinite =
        std::ranges::find_if(operands, [&](NodeId operand) { return !std::isfinite(values[operand]); });
    return notFinite == operands.end() ? id : *notFinite;
}

} // namespace

std::optional<Diagnostic> findNonFinite(const Equations& equations, NodeId node, std::span<const double> parameters,
                                        const Inputs<double>& inputs) {
    const Graph& graph = equations.graph;
    const NodeIds reached = graph.reachableFrom(std::span(&node, 1));
    const std::vector<double> reachedValues = evaluateOnce(graph, reached, parameters, inputs);
    std::vector<double> values(graph.size());
    for (int i = 0; i < sizeOf(reached); ++i) {
        values[reached[i]] = reachedValues[i];
    }
    if (std::isfinite(values[node])) {
        return std::nullopt;
    }
    Span written = graph.origin(node);
    for (NodeId cause = causeOf(graph, node, values); cause != node; cause = causeOf(graph, node, values)) {
        node = cause;
        written = graph.origin(node).isEmpty() ? written : graph.origin(node);
    }
    std::vector<std::string> operands;
    for (const NodeId operand : graph[node].usedOperands()) {
        if (graph[operand].operation != Operation::Constant && !graph.origin(operand).isEmpty()) {
            operands.push_back(quantityText(labelOf(equations, operand), values[operand], ""));
        }
    }
    return Diagnostic{equations.source.place(written), "not-finite",
                      inQuotes(equations.source.text(written)) +
                          (std::isnan(values[node]) ? " is undefined" : " is infinite") +
                          (operands.empty() ? "" : " for " + listed(operands))};
}

std::optional<Diagnostic> findNonFiniteRate(const Equations& equations, std::span<const double> parameters,
                                            const Inputs<double>& inputs) {
    const std::vector<double> rates =
        evaluateOnce(equations.graph, nodesOf(equations.states, &State::rate), parameters, inputs);
    const auto notFinite = std::ranges::find_if(rates, [](double rate) { return !std::isfinite(rate); });
    if (notFinite == rates.end()) {
        return std::nullopt;
    }
    const State& state = equations.states[notFinite - rates.begin()];
    std::optional<Diagnostic> error = findNonFinite(equations, state.rate, parameters, inputs);
    if (error) {
        error->message += (state.isVar ? ", in the balance for " : ", in the rate of ") + inQuotes(state.name);
    }
    return error;
}

} // namespace retort
