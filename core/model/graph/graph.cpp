#include "model/graph/graph.h"

#include "model/evaluation/implicit_block.h"
#include "model/model_limits.h"
#include "numerics/random.h"
#include "numerics/spline.h"

#include <bit>
#include <set>

namespace retort {
namespace {

constexpr NodeId noNode = -1;

bool isCommutative(Operation operation) {
    return operation == Operation::Add || operation == Operation::Multiply || operation == Operation::Chain ||
           operation == Operation::Equal;
}

std::uint32_t hashOf(const Node& node) {
    std::uint64_t hash = scrambled(std::bit_cast<std::uint64_t>(node.value) + static_cast<unsigned>(node.operation));
    for (const int part : {node.index, node.operands[0], node.operands[1], node.operands[2]}) {
        hash = (hash + static_cast<unsigned>(part)) * 0x9E3779B97F4A7C15ULL;
    }
    return static_cast<std::uint32_t>(scrambled(hash));
}

/// The index of a shared item, which is added if it is new.
template <class Item>
int indexAmong(std::vector<std::shared_ptr<const Item>>& items, const std::shared_ptr<const Item>& item) {
    const int place = static_cast<int>(std::ranges::find(items, item) - items.begin());
    if (place == sizeOf(items)) {
        items.push_back(item);
    }
    return place;
}

} // namespace

Graph::Graph() : index_(64) {
    constant(0);
    constant(1);
}

void Graph::noteOrigin(NodeId id, Span span) {
    if (origins_[id].isEmpty()) {
        origins_[id] = span;
    }
}

NodeId Graph::constant(double value) {
    return intern({.value = value + 0.0});
}

NodeId Graph::input(Operation leaf, int index) {
    return intern({.operation = leaf, .index = index});
}

NodeId Graph::call(Elementary function, NodeId argument) {
    return simplified({.operation = Operation::Call, .index = static_cast<int>(function), .operands = {argument}});
}

int Graph::addTable(std::shared_ptr<const Spline> table) {
    tables_.push_back(std::move(table));
    return sizeOf(tables_) - 1;
}

int Graph::derivativeOfTable(int table) {
    if (!tableDerivatives_.contains(table)) {
        tableDerivatives_[table] = addTable(std::make_shared<const Spline>(tables_[table]->derivative()));
    }
    return tableDerivatives_[table];
}

NodeId Graph::lookUp(int table, NodeId argument) {
    return simplified({.operation = Operation::Lookup, .index = table, .operands = {argument}});
}

NodeIds Graph::solve(std::shared_ptr<const ImplicitBlock> block, const NodeIds& arguments) {
    blocks_.push_back(std::move(block));
    return solutionOf(
        intern({.operation = Operation::Solve, .index = sizeOf(blocks_) - 1, .operands = {listOf(arguments)}}));
}

NodeIds Graph::solutionOf(NodeId solveNode) {
    NodeIds solution(blocks_[nodes_[solveNode].index]->size());
    for (int i = 0; i < sizeOf(solution); ++i) {
        solution[i] = intern({.operation = Operation::Solution, .index = i, .operands = {solveNode}});
    }
    return solution;
}

NodeId Graph::listOf(std::span<const NodeId> items) {
    if (items.size() < 2) {
        return items.empty() ? zero : items.front();
    }
    const NodeId first = listOf(items.first(items.size() / 2));
    return make(Operation::Pair, first, listOf(items.subspan(items.size() / 2)));
}

NodeId Graph::itemOf(NodeId list, int length, int index) const {
    while (length > 1 && list != zero) {
        const int half = length / 2;
        const bool isInFirst = index < half;
        list = nodes_[list].operands[isInFirst ? 0 : 1];
        length = isInFirst ? half : length - half;
        index -= isInFirst ? 0 : half;
    }
    return list;
}

NodeIds Graph::itemsOf(NodeId list, int length) const {
    NodeIds items(length);
    for (int i = 0; i < length; ++i) {
        items[i] = itemOf(list, length, i);
    }
    return items;
}

template <class Value>
Value Graph::valueOf(const Node& node, Value a, Value b, Value c) const {
    return node.operation == Operation::Lookup ? (*tables_[node.index])(a)
                                               : apply(node.operation, node.function(), a, b, c);
}
template double Graph::valueOf(const Node&, double, double, double) const;
template Interval Graph::valueOf(const Node&, Interval, Interval, Interval) const;

NodeId Graph::make(Operation operation, NodeId a, NodeId b, NodeId c) {
    return simplified({.operation = operation, .operands = {a, b, c}});
}

NodeId Graph::simplified(Node node) {
    auto& [a, b, c] = node.operands;
    if (isCommutative(node.operation) && a > b) {
        std::swap(a, b);
    }
    const auto isConstant = [this](NodeId id) { return nodes_[id].operation == Operation::Constant; };
    if (std::ranges::all_of(node.operands, isConstant)) {
        const double value = valueOf(node, nodes_[a].value, nodes_[b].value, nodes_[c].value);
        // An undefined result is not folded, so that an error message can name the operation if it is ever used.
        if (std::isfinite(value)) {
            return constant(value);
        }
    }
    if (node.operation == Operation::Select && (isConstant(a) || b == c)) {
        return a == zero ? c : b;
    }
    const NodeId shorter = withoutNeutralOperand(node);
    return shorter == noNode ? intern(node) : shorter;
}

/// Zero and one have the lowest ids, so in a commutative operation they come first.
NodeId Graph::withoutNeutralOperand(const Node& node) {
    const NodeId a = node.operands[0];
    const NodeId b = node.operands[1];
    const auto is = [&node](Operation operation) { return node.operation == operation; };
    const bool isProduct = is(Operation::Multiply) || is(Operation::Chain);
    if ((is(Operation::Add) && a == zero) || (isProduct && a == one)) {
        return b;
    }
    if ((is(Operation::Subtract) && b == zero) || ((is(Operation::Divide) || is(Operation::Power)) && b == one) ||
        (is(Operation::Chain) && a == zero)) {
        return a;
    }
    if (is(Operation::Subtract) && a == zero) {
        return make(Operation::Negate, b);
    }
    if (is(Operation::Negate) && nodes_[a].operation == Operation::Negate) {
        return nodes_[a].operands[0];
    }
    if ((is(Operation::Multiply) && a == b) || (is(Operation::Power) && nodes_[b] == Node{.value = 2})) {
        return make(Operation::Square, a);
    }
    return is(Operation::Power) && b == zero ? one : noNode;
}

NodeId Graph::intern(const Node& node) {
    const std::uint32_t hash = hashOf(node);
    const std::size_t mask = index_.size() - 1;
    std::size_t place = hash & mask;
    for (; index_[place].id != noNode; place = (place + 1) & mask) {
        if (index_[place].hash == hash && nodes_[index_[place].id] == node) {
            return index_[place].id;
        }
    }
    if (size() >= limits::operations) {
        throw GraphTooLarge(limitMessage("the model with its derivatives", limits::operations, "operation").text);
    }
    Dependence dependence{.parameters = node.operation == Operation::Parameter,
                          .time = node.operation == Operation::Time,
                          .states = node.operation == Operation::State,
                          .extras = node.operation == Operation::Extra};
    for (const NodeId operand : node.usedOperands()) {
        dependence.parameters |= dependences_[operand].parameters;
        dependence.time |= dependences_[operand].time;
        dependence.states |= dependences_[operand].states;
        dependence.extras |= dependences_[operand].extras;
    }
    index_[place] = {hash, size()};
    nodes_.push_back(node);
    dependences_.push_back(dependence);
    origins_.emplace_back();
    if (2 * nodes_.size() > index_.size()) {
        growIndex();
    }
    return size() - 1;
}

void Graph::growIndex() {
    std::vector<IndexEntry> wider(2 * index_.size());
    const std::size_t mask = wider.size() - 1;
    for (const IndexEntry& entry : index_) {
        if (entry.id != noNode) {
            std::size_t place = entry.hash & mask;
            while (wider[place].id != noNode) {
                place = (place + 1) & mask;
            }
            wider[place] = entry;
        }
    }
    index_ = std::move(wider);
}

NodeIds Graph::reachableFrom(std::span<const NodeId> roots) const {
    std::vector<bool> isReached(nodes_.size());
    for (const NodeId root : roots) {
        isReached[root] = true;
    }
    NodeIds reached;
    for (NodeId id = size() - 1; id >= 0; --id) {
        if (isReached[id]) {
            reached.push_back(id);
            for (const NodeId operand : nodes_[id].usedOperands()) {
                isReached[operand] = true;
            }
        }
    }
    std::ranges::reverse(reached);
    return reached;
}

NodeIds Graph::clausesOf(NodeId condition) const {
    NodeIds clauses;
    for (std::set<NodeId> parts{condition}; !parts.empty();) {
        const NodeId id = parts.extract(std::prev(parts.end())).value();
        if (nodes_[id].operation == Operation::Select) {
            parts.insert(nodes_[id].operands.begin(), nodes_[id].operands.end());
        } else {
            clauses.push_back(id);
        }
    }
    return clauses;
}

NodeIds Graph::substitute(std::span<const NodeId> roots, const std::unordered_map<NodeId, NodeId>& replacements) {
    NodeIds image(nodes_.size(), zero);
    for (const NodeId id : reachableFrom(roots)) {
        Node node = nodes_[id];
        if (const auto found = replacements.find(id); found != replacements.end()) {
            image[id] = found->second;
        } else if (node.usedOperands().empty()) {
            image[id] = id;
        } else {
            for (int i = 0; i < operandCount(node.operation); ++i) {
                node.operands[i] = image[node.operands[i]];
            }
            image[id] = simplified(node);
            noteOrigin(image[id], origins_[id]);
        }
    }
    return entriesAt(image, roots);
}

NodeIds Graph::import(const Graph& source, std::span<const NodeId> roots, std::unordered_map<NodeId, NodeId>& images) {
    NodeIds copied;
    const auto note = [&](NodeId id) {
        if (images.try_emplace(id, noNode).second) {
            copied.push_back(id);
        }
    };
    std::ranges::for_each(roots, note);
    for (int next = 0; next < sizeOf(copied); ++next) {
        std::ranges::for_each(source[copied[next]].usedOperands(), note);
    }
    std::ranges::sort(copied);
    for (const NodeId id : copied) {
        Node node = source[id];
        for (int i = 0; i < operandCount(node.operation); ++i) {
            node.operands[i] = images[node.operands[i]];
        }
        if (node.operation == Operation::Lookup) {
            node.index = indexAmong(tables_, source.tables_[node.index]);
        } else if (node.operation == Operation::Solve) {
            node.index = indexAmong(blocks_, source.blocks_[node.index]);
        }
        const NodeId image = images[id] = node.usedOperands().empty() ? intern(node) : simplified(node);
        noteOrigin(image, source.origin(id));
    }
    NodeIds result(roots.size());
    std::ranges::transform(roots, result.begin(), [&images](NodeId root) { return images[root]; });
    return result;
}

NodeIds entriesAt(const NodeIds& table, std::span<const NodeId> ids) {
    NodeIds entries(ids.size());
    std::ranges::transform(ids, entries.begin(), [&table](NodeId id) { return table[id]; });
    return entries;
}

NodeId sumOf(Graph& graph, std::span<const NodeId> terms) {
    if (terms.size() < 2) {
        return terms.empty() ? Graph::zero : terms.front();
    }
    const NodeId first = sumOf(graph, terms.first(terms.size() / 2));
    return graph.make(Operation::Add, first, sumOf(graph, terms.subspan(terms.size() / 2)));
}

NodeId weightedSum(Graph& graph, std::span<const double> weights, std::span<const NodeId> values) {
    NodeIds terms;
    for (int i = 0; i < sizeOf(weights); ++i) {
        if (weights[i] != 0) {
            terms.push_back(graph.make(Operation::Multiply, graph.constant(weights[i]), values[i]));
        }
    }
    return sumOf(graph, terms);
}

} // namespace retort
