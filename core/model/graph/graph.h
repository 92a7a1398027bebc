#pragma once

#include "model/graph/operation.h"
#include "model/language/source_text.h"

#include <array>
#include <memory>
#include <span>
#include <unordered_map>

namespace retort {

class ImplicitBlock;
class Spline;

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

/// The graph, or the work of differentiating it, would exceed a limit of model_limits.h.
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

    /// Where the user first wrote this value; empty for nodes that the compiler made.
    Span origin(NodeId id) const { return origins_[id]; }
    void noteOrigin(NodeId id, Span span);

    NodeId constant(double value);
    NodeId input(Operation leaf, int index = 0);
    NodeId call(Elementary function, NodeId argument);

    /// These two return the number of a table.
    int addTable(std::shared_ptr<const Spline> table);
    int derivativeOfTable(int table);

    NodeId lookUp(int table, NodeId argument);
    const std::vector<std::shared_ptr<const Spline>>& tables() const { return tables_; }

    /// The nodes of a block's solution at these arguments.
    NodeIds solve(std::shared_ptr<const ImplicitBlock> block, const NodeIds& arguments);
    NodeIds solutionOf(NodeId solveNode);
    const std::vector<std::shared_ptr<const ImplicitBlock>>& blocks() const { return blocks_; }

    /// A list is a balanced tree of Pair nodes, whose shape follows from its length.
    NodeId listOf(std::span<const NodeId> items);
    NodeId itemOf(NodeId list, int length, int index) const;
    NodeIds itemsOf(NodeId list, int length) const;

    /// The value of a node that is not a leaf, from those of its operands. Value is double or Interval.
    template <class Value>
    Value valueOf(const Node& node, Value a, Value b, Value c) const;

    /// The node for an operation, after folding constants and dropping neutral operands.
    NodeId make(Operation operation, NodeId a, NodeId b = zero, NodeId c = zero);

    /// The ids, ascending, of all that `roots` are computed from, themselves included.
    NodeIds reachableFrom(std::span<const NodeId> roots) const;

    /// The clauses that `and`, `or` and `not` join into a condition.
    NodeIds clausesOf(NodeId condition) const;

    /// The counterparts of `roots` once each key of `replacements` is replaced by its value.
    NodeIds substitute(std::span<const NodeId> roots, const std::unordered_map<NodeId, NodeId>& replacements);

    /// Copies nodes of `source`, which may be this graph, and returns the copies. `images` holds the copies that are
    /// already known, and gains the others. The cost is proportional to the number of nodes copied.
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
    std::unordered_map<int, int> tableDerivatives_;
    /// A hash table of the nodes, with linear probing. A std::unordered_map would miss the cache at each node.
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

    /// This value, made undefined where `margin` is negative. Unlike an `if`, it adds no switch for an integrator to
    /// locate.
    Formula provided(Formula margin) const { return *this + number(0) * margin.call(Elementary::Sqrt); }
};

/// table[id] for each of `ids`.
NodeIds entriesAt(const NodeIds& table, std::span<const NodeId> ids);

/// The sum of the terms, as a balanced tree. In a chain, the derivative by each of n states would take n steps.
NodeId sumOf(Graph& graph, std::span<const NodeId> terms);

/// The sum of weight times value, without the terms whose weight is zero.
NodeId weightedSum(Graph& graph, std::span<const double> weights, std::span<const NodeId> values);

} // namespace retort
