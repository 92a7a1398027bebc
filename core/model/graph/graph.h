#pragma once

#include "model/graph/operation.h"
#include "model/language/source_text.h"
#include "numerics/spline.h"

#include <array>
#include <memory>
#include <span>
#include <unordered_map>
#include <vector>

namespace retort {

class ImplicitBlock;

using NodeId = int;
using NodeIds = std::vector<NodeId>;

struct Node {
    Operation operation = Operation::Constant;
    int index = 0; ///< Which parameter, state or extra input, Elementary, table, block or unknown.
    std::array<NodeId, 3> operands{};
    double value = 0;

    std::span<const NodeId> usedOperands() const { return std::span(operands).first(operandCount(operation)); }
    Elementary function() const { return static_cast<Elementary>(index); }
    bool operator==(const Node&) const = default;
};

/// Which inputs a node's value depends on.
struct Dependence {
    bool parameters = false;
    bool time = false;
    bool states = false;
    bool extras = false;

    bool variesInRun() const { return time || states || extras; }
};

/// The graph, or the work of differentiating it, would pass a stated limit.
class GraphTooLarge : public std::length_error {
public:
    using std::length_error::length_error;
};

/// Expressions in which equal subexpressions are one node. Operands have lower ids than their users, so every pass is
/// a loop and none recurses.
class Graph {
public:
    static constexpr NodeId zero = 0;
    static constexpr NodeId one = 1;

    Graph();

    int size() const { return sizeOf(nodes_); }
    const Node& operator[](NodeId id) const { return nodes_[id]; }
    Dependence dependence(NodeId id) const { return dependences_[id]; }

    /// Where the user first wrote this value; empty for nodes made on the way.
    Span origin(NodeId id) const { return origins_[id]; }
    void noteOrigin(NodeId id, Span span);

    NodeId constant(double value);
    NodeId input(Operation leaf, int index = 0);
    NodeId call(Elementary function, NodeId argument);

    /// These two give a table's number.
    int addTable(std::shared_ptr<const Spline> table);
    int slopeOfTable(int table);

    NodeId lookUp(int table, NodeId argument);
    const std::vector<std::shared_ptr<const Spline>>& tables() const { return tables_; }

    /// The unknowns of a block at these arguments.
    NodeIds solve(std::shared_ptr<const ImplicitBlock> block, const NodeIds& arguments);
    NodeIds solutionOf(NodeId solveNode);
    const std::vector<std::shared_ptr<const ImplicitBlock>>& blocks() const { return blocks_; }

    /// A list is a balanced tree of Pair nodes, whose shape follows from its length.
    NodeId listOf(std::span<const NodeId> items);
    NodeId itemOf(NodeId list, int length, int index) const;
    NodeIds itemsOf(NodeId list, int length) const;

    /// The value of a node that is not a leaf, from those of its operands.
    template <class Value>
    Value valueOf(const Node& node, Value a, Value b, Value c) const {
        return node.operation == Operation::Lookup ? (*tables_[node.index])(a)
                                                   : apply(node.operation, node.function(), a, b, c);
    }

    /// The node for an operation, after folding constants and dropping neutral operands.
    NodeId make(Operation operation, NodeId a, NodeId b = zero, NodeId c = zero);

    /// The ids, ascending, of all that `roots` are computed from, themselves included.
    NodeIds reachableFrom(std::span<const NodeId> roots) const;

    /// The counterparts of `roots` once each key of `replacements` is replaced by its value.
    NodeIds substitute(std::span<const NodeId> roots, const std::unordered_map<NodeId, NodeId>& replacements);

    /// The counterparts in this graph of nodes of `source`, which may be this graph too. `images` has those that are
    /// known, and gains the others. The work goes with the nodes that are copied, and not with either graph's size.
    NodeIds import(const Graph& source, std::span<const NodeId> roots, std::unordered_map<NodeId, NodeId>& images);

private:
    NodeId simplified(Node node);
    NodeId withoutNeutralOperand(const Node& node);
    NodeId intern(const Node& node);
    void growIndex();

    std::vector<Node> nodes_;
    std::vector<Dependence> dependences_;
    std::vector<Span> origins_;
    std::vector<std::shared_ptr<const Spline>> tables_;
    std::vector<std::shared_ptr<const ImplicitBlock>> blocks_;
    std::unordered_map<int, int> slopes_;
    /// The nodes by their hashes, with linear probing. A map of its own nodes would miss the cache at each of them.
    struct IndexEntry {
        std::uint32_t hash = 0;
        NodeId id = -1;
    };
    std::vector<IndexEntry> index_;
};

/// A node together with its graph, so that code which builds expressions reads as formulas.
struct Formula {
    Graph* graph = nullptr;
    NodeId id = Graph::zero;

    Formula number(double value) const { return {graph, graph->constant(value)}; }
    Formula call(Elementary function) const { return {graph, graph->call(function, id)}; }
    Formula apply(Operation operation) const { return {graph, graph->make(operation, id)}; }
    Formula apply(Operation operation, Formula b) const { return {graph, graph->make(operation, id, b.id)}; }
    Formula choose(Formula yes, Formula no) const { return {graph, graph->make(Operation::Select, id, yes.id, no.id)}; }
    Formula squared() const { return apply(Operation::Square); }
    Formula isBelow(Formula b) const { return apply(Operation::Less, b); }
    Formula isAtMost(Formula b) const { return apply(Operation::LessOrEqual, b); }

    Formula operator-() const { return apply(Operation::Negate); }
    Formula operator+(Formula b) const { return apply(Operation::Add, b); }
    Formula operator-(Formula b) const { return apply(Operation::Subtract, b); }
    Formula operator*(Formula b) const { return apply(Operation::Multiply, b); }
    Formula operator/(Formula b) const { return apply(Operation::Divide, b); }

    /// This, and undefined where `margin` is negative. Unlike an `if`, it is no switch for an integrator to watch.
    Formula provided(Formula margin) const { return *this + number(0) * margin.call(Elementary::Sqrt); }
};

/// The sum of the terms, taken in halves: along a chain, the derivative by each of n states would take n steps.
NodeId sumOf(Graph& graph, std::span<const NodeId> terms);

/// The same of weight times value, without the terms whose weight is zero.
NodeId weightedSum(Graph& graph, std::span<const double> weights, std::span<const NodeId> values);

} // namespace retort
