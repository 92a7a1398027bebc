#include "model/evaluation/feature_markers.h"

#include "model/graph/equations.h"
#include "numerics/spline.h"

#include <ranges>

namespace retort {
namespace {

using Marker = FeatureMarkers::Marker;

bool vanishesAtZero(Elementary function) {
    constexpr std::array functions{Elementary::Expm1, Elementary::Log1p, Elementary::Sqrt,
                                   Elementary::Cbrt,  Elementary::Atan,  Elementary::Sinh,
                                   Elementary::Tanh,  Elementary::Asinh, Elementary::Erf};
    return std::ranges::count(functions, function) > 0;
}

/// For each node, whether it is a polynomial in the states. max(c, 0) counts as the state c.
std::vector<bool> polynomialsIn(const Graph& graph) {
    std::vector<bool> isPolynomial(graph.size(), true);
    for (NodeId id = 0; id < graph.size(); ++id) {
        const Node& node = graph[id];
        const auto is = [&node](Operation operation) { return node.operation == operation; };
        const bool guardsState = is(Operation::Maximum) && (graph[node.operands[0]].operation == Operation::State ||
                                                            graph[node.operands[1]].operation == Operation::State);
        const bool keepsDegree = is(Operation::State) || is(Operation::Negate) || is(Operation::Square) ||
                                 is(Operation::Add) || is(Operation::Subtract) || is(Operation::Multiply) ||
                                 is(Operation::Select) || guardsState ||
                                 (is(Operation::Divide) && !graph.dependence(node.operands[1]).states) ||
                                 (is(Operation::Power) && graph[node.operands[1]].value > 0);
        isPolynomial[id] =
            !graph.dependence(id).states ||
            (keepsDegree && std::ranges::all_of(node.operands, [&](NodeId used) { return isPolynomial[used]; }));
    }
    return isPolynomial;
}

class MarkerFinder {
public:
    MarkerFinder(Graph& graph, const NodeIds& rates) : graph_(graph), isInner_(graph.size()) {
        const NodeIds reached = graph.reachableFrom(rates);
        for (const NodeId id : std::views::reverse(reached)) {
            if (graph.dependence(id).states) {
                visit(id);
            }
        }
    }

    std::vector<Marker> markers() const {
        std::vector<Marker> all(found_.size());
        std::ranges::transform(found_, all.begin(), [](const auto& entry) { return entry.second; });
        return all;
    }

private:
    void visit(NodeId id) {
        const Node node = graph_[id];
        const auto [first, second, third] = node.operands;
        if (isInner_[id]) {
            isInner_[first] = isInner_[second] = isInner_[third] = true;
        }
        switch (node.operation) {
        case Operation::Divide: mark(second, id, true); break;
        case Operation::Call:
        case Operation::Absolute: mark(first, id); break;
        case Operation::Angle:
        case Operation::Power:
            mark(first, id, graph_[second].operation == Operation::Constant && graph_[second].value < 0);
            mark(second, id);
            break;
        case Operation::Minimum:
        case Operation::Maximum:
            isInner_[first] = isInner_[second] = true;
            markFactors(graph_.make(Operation::Subtract, first, second), id, false);
            break;
        case Operation::Lookup:
            isInner_[first] = true;
            found_.try_emplace({first, node.index}, Marker{first, id, false, node.index});
            break;
        case Operation::Square:
        case Operation::Multiply:
            // A polynomial has no narrow feature of its own. It shapes one only within another function.
            if (isInner_[id] && graph_.dependence(first).states &&
                (node.operation == Operation::Square || graph_.dependence(second).states)) {
                markFactors(id, id, false);
            }
            break;
        default: break;
        }
    }

    void mark(NodeId operand, NodeId user, bool isDenominator = false) {
        isInner_[operand] = true;
        markFactors(operand, user, isDenominator);
    }

    /// Marks the simplest quantities that have the zeros of `product`. Unlike a square, they change sign there.
    void markFactors(NodeId product, NodeId user, bool isDenominator) {
        for (NodeIds waiting{product}; !waiting.empty();) {
            const NodeId id = waiting.back();
            waiting.pop_back();
            const auto [seen, isNew] = isSplitAsDenominator_.try_emplace(id, isDenominator);
            if (!graph_.dependence(id).states || (!isNew && (seen->second || !isDenominator))) {
                continue;
            }
            seen->second = isDenominator;
            if (!split(graph_[id], waiting)) {
                found_[{id, -1}] = {id, user, isDenominator};
            }
        }
    }

    /// Adds the operands at whose zeros the node is zero. False if the node has zeros of its own.
    static bool split(const Node& node, NodeIds& factors) {
        switch (node.operation) {
        case Operation::Multiply:
        case Operation::Chain: factors.push_back(node.operands[1]); break;
        case Operation::Negate:
        case Operation::Square:
        case Operation::Absolute:
        case Operation::Divide:
        case Operation::Power: break;
        case Operation::Call:
            if (!vanishesAtZero(node.function())) {
                return node.function() == Elementary::Exp || node.function() == Elementary::Cosh;
            }
            break;
        default: return false;
        }
        factors.push_back(node.operands[0]);
        return true;
    }

    Graph& graph_;
    std::vector<bool> isInner_; ///< It is part of a denominator or of a function's argument.
    std::unordered_map<NodeId, bool> isSplitAsDenominator_;
    std::map<std::pair<NodeId, int>, Marker> found_; ///< By node and table.
};

} // namespace

FeatureMarkers::FeatureMarkers(Graph& graph, const NodeIds& rates, const NodeIds& radicands)
    : markers(MarkerFinder(graph, rates).markers()), levels(graph.tables().size()),
      outputCount(sizeOf(markers) + sizeOf(radicands)) {
    const auto ofTables = std::ranges::stable_partition(markers, [](const Marker& marker) { return marker.table < 0; });
    firstOfTables = sizeOf(markers) - sizeOf(ofTables);
    const std::vector<bool> isPolynomial = polynomialsIn(graph);
    for (Marker& marker : markers) {
        marker.mayPeak = marker.isDenominator && !isPolynomial[marker.node];
        if (marker.table >= 0 && levels[marker.table].empty()) {
            levels[marker.table] = graph.tables()[marker.table]->turningKnots();
        }
    }
    NodeIds outputs = nodesOf(markers, &Marker::node);
    outputs.insert(outputs.end(), radicands.begin(), radicands.end());
    kernel = compileKernel(graph, outputs);
}

} // namespace retort
