#include "model/graph/implicit_values.h"

#include "model/evaluation/implicit_block.h"
#include "model/evaluation/tape.h"
#include "numerics/linear/sparse_blocks.h"

#include <set>
#include <variant>

namespace retort {
namespace {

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

InputError leftOpen(const Equations& equations, const ImplicitValue& value) {
    return equations.source.error(value.written, "at the initial values, the equations do not determine " + value.name);
}

/// The solution of equations that are linear in the leaves, and have these slopes. Nothing but the unknown that they
/// leave open if the typical slopes are singular.
std::variant<NodeIds, int> linearSolution(Graph& graph, const NodeIds& leaves, const NodeIds& residuals,
                                          const JacobianNodes& slopes, std::span<const double> typicalSlopes) {
    const Elimination elimination(slopes.sparsity, typicalSlopes);
    if (elimination.undetermined() >= 0) {
        return elimination.undetermined();
    }
    NodeIds solution = elimination.solve(
        graph, slopes.entries, graph.substitute(residuals, pairsOf(leaves, NodeIds(leaves.size(), Graph::zero))));
    for (NodeId& value : solution) {
        value = graph.make(Operation::Negate, value);
    }
    return solution;
}

/// Solves equations that are not all linear, one irreducible set after the other.
class BlockResolver {
public:
    /// Each value's residual must depend on its leaf.
    BlockResolver(Equations& equations, std::vector<ImplicitValue> values)
        : equations_(equations), graph_(equations.graph), values_(std::move(values)) {
        NodeIds roots = nodesOf(values_, &ImplicitValue::residual);
        for (int i = 0; i < sizeOf(values_); ++i) {
            valueOfLeaf_[values_[i].leaf] = i;
            roots.push_back(values_[i].guess);
            if (values_[i].ends) {
                roots.insert(roots.end(), {values_[i].ends->first, values_[i].ends->second});
            }
        }
        nodes_ = graph_.reachableFrom(roots);
        const auto guessed = pairsOf(nodesOf(values_, &ImplicitValue::leaf), nodesOf(values_, &ImplicitValue::guess));
        atStart_ = valuesAtStart(equations_, graph_.substitute(nodes_, guessed));
    }

    /// Returns whether each set was linear in its own unknowns.
    bool run() {
        bool isLinear = true;
        for (const std::vector<int>& places : irreducibleBlocks(SparseShape(dependences()))) {
            const Subsystem set = subsystemOf(places);
            isLinear = (set.values.empty() || resolve(set)) && isLinear;
        }
        return isLinear;
    }

    NodeId solutionOf(NodeId leaf) const { return images_.at(leaf); }

private:
    /// Equations that act on each other, and the largest parts of them that do not depend on their unknowns.
    struct Subsystem {
        std::vector<const ImplicitValue*> values;
        NodeIds arguments;
    };

    int placeOf(NodeId node) const { return static_cast<int>(std::ranges::lower_bound(nodes_, node) - nodes_.begin()); }

    /// A node's column holds its operands, and a leaf's its residual. The sets of the upper triangular form then come
    /// in the order of their use.
    Sparsity dependences() const {
        Sparsity pattern;
        for (const NodeId id : nodes_) {
            std::set<int> rows{placeOf(id)};
            for (const NodeId operand : graph_[id].usedOperands()) {
                rows.insert(placeOf(operand));
            }
            if (const auto value = valueOfLeaf_.find(id); value != valueOfLeaf_.end()) {
                rows.insert(placeOf(values_[value->second].residual));
            }
            pattern.rows.insert(pattern.rows.end(), rows.begin(), rows.end());
            pattern.columnStarts.push_back(pattern.entryCount());
        }
        return pattern;
    }

    Subsystem subsystemOf(const std::vector<int>& places) const {
        Subsystem set;
        NodeIds pending;
        for (const int place : places) {
            std::ranges::copy(graph_[nodes_[place]].usedOperands(), std::back_inserter(pending));
            if (const auto found = valueOfLeaf_.find(nodes_[place]); found != valueOfLeaf_.end()) {
                const ImplicitValue& value = *set.values.emplace_back(&values_[found->second]);
                const auto [low, high] = value.ends.value_or(std::pair(Graph::zero, Graph::zero));
                pending.insert(pending.end(), {value.guess, low, high});
            }
        }
        std::set<NodeId> arguments;
        while (!pending.empty() && !set.values.empty()) {
            const NodeId id = pending.back();
            pending.pop_back();
            if (std::ranges::binary_search(places, placeOf(id)) || graph_[id].operation == Operation::Constant) {
                continue;
            }
            if (graph_[id].operation == Operation::Pair) {
                std::ranges::copy(graph_[id].usedOperands(), std::back_inserter(pending));
            } else {
                arguments.insert(id);
            }
        }
        set.arguments.assign(arguments.begin(), arguments.end());
        return set;
    }

    ImplicitBlock::Formulas formulasOf(const Subsystem& set) const {
        ImplicitBlock::Formulas formulas;
        Graph& own = formulas.graph;
        std::unordered_map<NodeId, NodeId> images;
        for (int j = 0; j < sizeOf(set.arguments); ++j) {
            images[set.arguments[j]] = own.input(Operation::Parameter, j);
        }
        for (int i = 0; i < sizeOf(set.values); ++i) {
            images[set.values[i]->leaf] = own.input(Operation::State, i);
        }
        const auto imageOf = [&](NodeId node) { return own.import(graph_, {&node, 1}, images).front(); };
        for (const ImplicitValue* value : set.values) {
            formulas.residuals.push_back(imageOf(value->residual));
            formulas.guesses.push_back(imageOf(value->guess));
            formulas.lows.push_back(value->ends ? imageOf(value->ends->first) : own.constant(-infinity));
            formulas.highs.push_back(value->ends ? imageOf(value->ends->second) : own.constant(infinity));
        }
        return formulas;
    }

    /// Nothing if the set is not linear, or singular at the start, which leaves no pivots to rely on.
    std::optional<NodeIds> solveAsFormulas(ImplicitBlock::Formulas formulas, const NodeIds& arguments,
                                           std::span<const double> argumentsAtStart) {
        Graph& own = formulas.graph;
        const JacobianNodes slopes = jacobianOf(own, formulas.residuals);
        NodeIds unknowns(formulas.residuals.size());
        for (int i = 0; i < sizeOf(unknowns); ++i) {
            unknowns[i] = own.input(Operation::State, i);
        }
        if (!isLinearIn(own, unknowns, formulas.residuals, slopes.entries)) {
            return std::nullopt;
        }
        const std::variant<NodeIds, int> solution = linearSolution(own, unknowns, formulas.residuals, slopes,
                                                                   evaluateOnce(own, slopes.entries, argumentsAtStart));
        if (!std::holds_alternative<NodeIds>(solution)) {
            return std::nullopt;
        }
        std::unordered_map<NodeId, NodeId> images;
        for (int j = 0; j < sizeOf(arguments); ++j) {
            images[own.input(Operation::Parameter, j)] = arguments[j];
        }
        return graph_.import(own, std::get<NodeIds>(solution), images);
    }

    bool resolve(const Subsystem& set) {
        ImplicitBlock::Formulas formulas = formulasOf(set);
        std::vector<double> argumentsAtStart(set.arguments.size());
        std::ranges::transform(set.arguments, argumentsAtStart.begin(),
                               [this](NodeId argument) { return atStart_[placeOf(argument)]; });
        const NodeIds arguments = graph_.import(graph_, set.arguments, images_);
        std::optional<NodeIds> solution = solveAsFormulas(formulas, arguments, argumentsAtStart);
        const bool isLinear = solution.has_value();
        if (!isLinear) {
            auto block = std::make_shared<const ImplicitBlock>(std::move(formulas), std::move(argumentsAtStart));
            if (block->undetermined() >= 0) {
                throw leftOpen(equations_, *set.values[block->undetermined()]);
            }
            solution = graph_.solve(std::move(block), arguments);
        }
        for (int i = 0; i < sizeOf(set.values); ++i) {
            images_[set.values[i]->leaf] = (*solution)[i];
        }
        return isLinear;
    }

    Equations& equations_;
    Graph& graph_;
    std::vector<ImplicitValue> values_;
    std::unordered_map<NodeId, int> valueOfLeaf_;
    NodeIds nodes_;               ///< All that the equations are made of, ascending.
    std::vector<double> atStart_; ///< The value of each, with the guesses for the leaves.
    std::unordered_map<NodeId, NodeId> images_;
};

/// The values, each with a residual that has a slope by its leaf.
std::vector<ImplicitValue> withOwnResiduals(const Equations& equations, const std::vector<ImplicitValue>& values,
                                            const JacobianNodes& slopes) {
    const std::vector<int> columns = matchedColumns(slopes.withoutZeros());
    std::vector<ImplicitValue> paired = values;
    for (int row = 0; row < sizeOf(values); ++row) {
        if (columns[row] < 0) {
            throw leftOpen(equations, values[row]);
        }
        paired[columns[row]].residual = values[row].residual;
    }
    return paired;
}

} // namespace

void substituteInRun(Equations& equations, const std::unordered_map<NodeId, NodeId>& replacements) {
    NodeIds nodes;
    equations.forEachRunNode([&](NodeId node) { nodes.push_back(node); });
    nodes = equations.graph.substitute(nodes, replacements);
    auto next = nodes.begin();
    equations.forEachRunNode([&](NodeId& node) { node = *next++; });
}

bool resolveImplicitValues(Equations& equations, const std::vector<ImplicitValue>& values) {
    if (values.empty()) {
        return true;
    }
    Graph& graph = equations.graph;
    const NodeIds leaves = nodesOf(values, &ImplicitValue::leaf);
    const NodeIds residuals = nodesOf(values, &ImplicitValue::residual);
    const JacobianNodes slopes = jacobianOf(graph, residuals, leaves);
    bool isLinear = isLinearIn(graph, leaves, residuals, slopes.entries);
    NodeIds solution(values.size());
    if (isLinear) {
        const std::variant<NodeIds, int> found =
            linearSolution(graph, leaves, residuals, slopes, valuesAtStart(equations, slopes.entries));
        if (const int* open = std::get_if<int>(&found)) {
            throw leftOpen(equations, values[*open]);
        }
        solution = std::get<NodeIds>(found);
    } else {
        BlockResolver resolver(equations, withOwnResiduals(equations, values, slopes));
        isLinear = resolver.run();
        std::ranges::transform(leaves, solution.begin(),
                               [&resolver](NodeId leaf) { return resolver.solutionOf(leaf); });
    }
    for (int i = 0; i < sizeOf(values); ++i) {
        graph.noteOrigin(solution[i], values[i].written);
    }
    substituteInRun(equations, pairsOf(leaves, solution));
    return isLinear;
}

} // namespace retort
