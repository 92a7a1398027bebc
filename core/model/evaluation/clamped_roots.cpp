#include "model/evaluation/clamped_roots.h"

#include <set>

namespace retort {
namespace {

class RootClamper {
public:
    explicit RootClamper(Graph& graph) : graph_(graph) {}

    NodeIds clamped(const NodeIds& outputs) {
        images_.resize(graph_.size());
        isNonNegative_.resize(graph_.size());
        for (const NodeId id : graph_.reachableFrom(outputs)) {
            isNonNegative_[id] = cannotBeNegative(graph_[id]);
            images_[id] = imageOf(id);
            graph_.noteOrigin(images_[id], graph_.origin(id));
        }
        return entriesAt(images_, outputs);
    }

    NodeIds radicands() const { return {radicands_.begin(), radicands_.end()}; }

private:
    bool cannotBeNegative(const Node& node) const {
        const bool first = isNonNegative_[node.operands[0]];
        const bool second = isNonNegative_[node.operands[1]];
        switch (node.operation) {
        case Operation::Constant: return node.value >= 0;
        case Operation::Square:
        case Operation::Absolute: return true;
        case Operation::Call: return node.function() == Elementary::Exp || node.function() == Elementary::Sqrt;
        case Operation::Maximum: return first || second;
        case Operation::Power: return first;
        case Operation::Add:
        case Operation::Multiply:
        case Operation::Divide: return first && second;
        default: return false;
        }
    }

    NodeId imageOf(NodeId id) {
        const Node node = graph_[id];
        if (node.usedOperands().empty() || !graph_.dependence(id).states) {
            return id;
        }
        std::array<NodeId, 3> operands{};
        std::ranges::transform(node.usedOperands(), operands.begin(), [this](NodeId used) { return images_[used]; });
        if (!isNonNegative_[node.operands[0]]) {
            operands[0] = clampedOperand(node, {&graph_, operands[0]});
        }
        if (operands == node.operands) {
            return id;
        }
        if (operands[0] != images_[node.operands[0]]) {
            return node.operation == Operation::Call ? graph_.call(node.function(), operands[0])
                                                     : graph_.make(node.operation, operands[0], operands[1]);
        }
        std::unordered_map<NodeId, NodeId> known;
        for (const NodeId used : node.usedOperands()) {
            known[used] = images_[used];
        }
        return graph_.import(graph_, {&id, 1}, known).front();
    }

    NodeId clampedOperand(const Node& node, Formula base) {
        const bool isRoot = node.operation == Operation::Call && node.function() == Elementary::Sqrt;
        const bool isPower = node.operation == Operation::Power && !graph_.dependence(node.operands[1]).variesInRun();
        if (!isRoot && !isPower) {
            return base.id;
        }
        // Only positive fractional powers are clamped: a whole power is defined for any base, and a negative one not at
        // zero.
        const Formula exponent = isRoot ? base.number(0.5) : Formula{&graph_, node.operands[1]};
        const Formula zero = base.number(0);
        const Formula isFractional =
            zero.isBelow(exponent).choose(exponent.apply(Operation::Floor).isBelow(exponent), zero);
        const NodeId clamped = isFractional.choose(base.apply(Operation::Maximum, zero), base).id;
        if (clamped != base.id) {
            radicands_.insert(base.id);
        }
        return clamped;
    }

    Graph& graph_;
    NodeIds images_;
    std::vector<bool> isNonNegative_;
    std::set<NodeId> radicands_;
};

/// The state of which a node is a fixed multiple, or -1.
int stateInProportion(const Graph& graph, NodeId id) {
    while (graph[id].operation == Operation::Multiply || graph[id].operation == Operation::Divide) {
        const auto [first, second, unused] = graph[id].operands;
        if (!graph.dependence(second).states) {
            id = first;
        } else if (!graph.dependence(first).states && graph[id].operation == Operation::Multiply) {
            id = second;
        } else {
            return -1;
        }
    }
    return graph[id].operation == Operation::State ? graph[id].index : -1;
}

} // namespace

ClampedRoots::ClampedRoots(Equations& equations) {
    Graph& graph = equations.graph;
    NodeIds plain = nodesOf(equations.states, &State::rate);
    std::ranges::copy(nodesOf(equations.events, &Event::condition), std::back_inserter(plain));
    RootClamper clamper(graph);
    ratesAndConditions = clamper.clamped(plain);
    radicands = clamper.radicands();
    if (radicands.empty()) {
        return;
    }
    for (const NodeId radicand : radicands) {
        if (const int state = stateInProportion(graph, radicand); state >= 0) {
            rootedStates.push_back(state);
        }
    }
    const NodeIds lets = nodesOf(equations.lets, &Variable::node);
    written = std::make_shared<Tape>(graph, plain);
    writtenLets = std::make_shared<Tape>(graph, lets);
    clampedLets = compileKernel(graph, clamper.clamped(lets));
}

} // namespace retort
