#include "model/evaluation/switches.h"

#include "model/evaluation/barriers.h"
#include "model/evaluation/clamped_roots.h"
#include "model/evaluation/feature_markers.h"
#include "model/graph/softened_roots.h"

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

std::unordered_map<NodeId, NodeId> switchesAsInputs(Graph& graph, const NodeIds& switches) {
    std::unordered_map<NodeId, NodeId> inputs;
    for (int i = 0; i < sizeOf(switches); ++i) {
        inputs[switches[i]] = graph.input(Operation::Extra, i);
    }
    return inputs;
}

VectorField::VectorField(Graph& graph, const NodeIds& rateNodes)
    : jacobianNodes(jacobianOf(graph, rateNodes)), rates(compileKernel(graph, rateNodes)),
      jacobian(compileKernel(graph, jacobianNodes.entries)) {}

Switches::Switches(Equations& equations, VectorField plain) : held(std::move(plain)) {
    Graph& graph = equations.graph;
    const NodeIds rates = nodesOf(equations.states, &State::rate);
    rateTape = std::make_shared<Tape>(graph, rates);
    jacobianTape = std::make_shared<Tape>(graph, held.jacobianNodes.entries);
    forcing = std::make_shared<Tape>(graph, forcingOf(graph, rates));
    const auto clamped = std::make_shared<ClampedRoots>(equations);
    roots = clamped;

    nodes = switchesOf(graph, roots->ratesAndConditions);
    timedCount = static_cast<int>(std::ranges::count_if(nodes, [&graph](NodeId id) { return isTimed(graph, id); }));
    timed = std::make_shared<Tape>(graph, NodeIds(nodes.begin(), nodes.begin() + timedCount));
    stateDriven = std::make_shared<Tape>(graph, NodeIds(nodes.begin() + timedCount, nodes.end()));

    const std::unordered_map<NodeId, NodeId> asInputs = switchesAsInputs(graph, nodes);
    NodeIds heldRates = graph.substitute(roots->ratesAndConditions, asInputs);
    const NodeIds conditions(heldRates.begin() + sizeOf(rates), heldRates.end());
    heldRates.resize(rates.size());
    heldConditions = compileKernel(graph, conditions);
    NodeIds assigned;
    for (const Event& event : equations.events) {
        assignments.push_back(compileKernel(graph, event.values));
        assigned.insert(assigned.end(), event.values.begin(), event.values.end());
    }
    assignmentTape = std::make_shared<Tape>(graph, assigned);
    markers = std::make_shared<FeatureMarkers>(graph, heldRates, graph.substitute(roots->radicands, asInputs));
    const SoftenedRoots softened(graph, heldRates, count());
    clamped->firstInput = softened.firstInput;
    clamped->inputCount = softened.inputCount;
    inputCount = count() + softened.inputCount;
    barriers = std::make_shared<Barriers>(equations, nodes, conditions, softened.softenedRates, inputCount);
    inputCount += barriers->inputCount;
    if (barriers->constrainedRates != rates) {
        held = VectorField(graph, barriers->constrainedRates);
    }
}

} // namespace retort
