#include "model/switches.h"

#include <set>

namespace retort {
namespace {

bool isTimed(const Graph& graph, NodeId id) {
    return graph.dependence(id).time && !graph.dependence(id).states;
}

/// The comparison that changes at a node's corner, or the node itself if it has no corner.
NodeId cornerOf(Graph& graph, NodeId id) {
    const Node node = graph[id];
    if (node.operation != Operation::Minimum && node.operation != Operation::Maximum &&
        node.operation != Operation::Absolute) {
        return id;
    }
    // The unused second operand of Absolute is zero, which is where its corner lies.
    const NodeId comparison = graph.make(Operation::Less, node.operands[0], node.operands[1]);
    graph.noteOrigin(comparison, graph.origin(id));
    return comparison;
}

NodeIds switchesOf(Graph& graph, const NodeIds& roots) {
    std::set<NodeId> found;
    for (NodeId id : graph.reachableFrom(roots)) {
        id = isTimed(graph, id) ? cornerOf(graph, id) : id;
        if (isSwitch(graph[id].operation) && graph.dependence(id).variesInRun()) {
            found.insert(id);
        }
    }
    NodeIds nodes(found.begin(), found.end());
    std::ranges::stable_partition(nodes, [&graph](NodeId id) { return isTimed(graph, id); });
    return nodes;
}

NodeIds forcingOf(const Graph& graph, const NodeIds& roots) {
    std::set<NodeId> found(roots.begin(), roots.end());
    for (const NodeId id : graph.reachableFrom(roots)) {
        if (graph.dependence(id).states) {
            found.insert(graph[id].usedOperands().begin(), graph[id].usedOperands().end());
        }
    }
    std::erase_if(found, [&graph](NodeId id) { return !isTimed(graph, id) || graph[id].operation == Operation::Time; });
    return {found.begin(), found.end()};
}

} // namespace

VectorField::VectorField(Graph& graph, const NodeIds& rateNodes)
    : jacobianNodes(jacobianOf(graph, rateNodes)), rates(compileKernel(graph, rateNodes)),
      jacobian(compileKernel(graph, jacobianNodes.entries)) {}

Switches::Switches(Equations& equations, VectorField plain) : held(std::move(plain)) {
    Graph& graph = equations.graph;
    const NodeIds rates = nodesOf(equations.states, &State::rate);
    const NodeIds conditions = nodesOf(equations.events, &Event::condition);
    NodeIds roots = rates;
    roots.insert(roots.end(), conditions.begin(), conditions.end());

    nodes = switchesOf(graph, roots);
    timedCount = static_cast<int>(std::ranges::count_if(nodes, [&graph](NodeId id) { return isTimed(graph, id); }));
    timed = std::make_shared<Tape>(graph, NodeIds(nodes.begin(), nodes.begin() + timedCount));
    stateDriven = std::make_shared<Tape>(graph, NodeIds(nodes.begin() + timedCount, nodes.end()));

    std::unordered_map<NodeId, NodeId> asInputs;
    for (int i = 0; i < count(); ++i) {
        asInputs[nodes[i]] = graph.input(Operation::Extra, i);
    }
    if (const NodeIds heldRates = graph.substitute(rates, asInputs); heldRates != rates) {
        held = VectorField(graph, heldRates);
    }
    heldConditions = compileKernel(graph, graph.substitute(conditions, asInputs));
    for (const Event& event : equations.events) {
        assignments.push_back(compileKernel(graph, event.values));
    }
    forcing = std::make_shared<Tape>(graph, forcingOf(graph, rates));
}

} // namespace retort
