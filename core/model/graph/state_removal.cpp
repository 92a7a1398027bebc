#include "model/graph/state_removal.h"

#include "model/graph/implicit_values.h"
#include "model/language/arrays.h"
#include "numerics/linear/linear_solver.h"
#include "support/text.h"

#include <utility>

namespace retort {
namespace {

constexpr int weightColumn = 0;
constexpr int meanColumn = 1;
constexpr int firstShapeColumn = 2;

class StateRemover {
public:
    explicit StateRemover(Equations& equations)
        : equations_(equations), graph_(equations.graph), removedBy_(equations.states.size()) {
        for (int i = 0; i < sizeOf(equations.states); ++i) {
            const std::string& name = equations.states[i].name;
            named_[name].push_back(i);
            if (arrayOf(name) != name) {
                named_[arrayOf(name)].push_back(i);
            }
        }
    }

    void holdSteady(const std::vector<const Statement*>& statements) {
        std::vector<ImplicitValue> values;
        for (const Statement* statement : statements) {
            for (const Assignment& listed : statement->assignments) {
                for (const int index : take(listed.target, *statement)) {
                    const State& state = equations_.states[index];
                    values.push_back({state.node, state.rate, state.initial, statement->body, inQuotes(state.name),
                                      std::pair(state.low, state.high)});
                }
            }
        }
        resolveImplicitValues(equations_, values);
    }

    /// Galerkin's method: the rates' part outside the shapes is orthogonal to them, in the weights.
    void project(const Statement& statement) {
        const std::vector<int> modes = statesNamed(statement.subject);
        const std::vector<int> states = projectedStates(statement, sizeOf(modes));
        Matrix table(sizeOf(states), firstShapeColumn + sizeOf(modes));
        for (int i = 0; i < sizeOf(states); ++i) {
            table.row(i) = toVector(statement.rows[i]);
        }
        const Matrix shapes = table.rightCols(sizeOf(modes));
        const Matrix tests = table.col(weightColumn).asDiagonal() * shapes;
        const Matrix overlaps = tests.transpose().lazyProduct(shapes);
        LinearSolver solver;
        if (table.col(weightColumn).minCoeff() <= 0 || !solver.factor(overlaps) ||
            !(solver.logDeterminantSize() > overlaps.diagonal().array().log().sum() - 25)) {
            throw equations_.source.error(
                statement.subject.span,
                "the weights must be positive, and no shape may be a combination of the others");
        }
        const Matrix duals = tests.lazyProduct(solver.inverse());
        const NodeIds rates = nodesAt(states, &State::rate);
        const NodeIds amplitudes = nodesAt(modes, &State::node);
        const double squaredSize = table.col(weightColumn).dot(table.col(meanColumn).cwiseAbs2());
        for (int k = 0; k < sizeOf(modes); ++k) {
            if (squaredSize > 0) {
                equations_.states[modes[k]].fullAmplitude = std::sqrt(squaredSize / overlaps(k, k) / sizeOf(modes));
            }
            equations_.states[modes[k]].rate = weightedSum(graph_, toValues(duals.col(k)), rates);
        }
        std::unordered_map<NodeId, NodeId> expansions;
        for (int i = 0; i < sizeOf(states); ++i) {
            expansions[equations_.states[states[i]].node] =
                graph_.make(Operation::Add, graph_.constant(table(i, meanColumn)),
                            weightedSum(graph_, toValues(shapes.row(i)), amplitudes));
        }
        substituteInRun(equations_, expansions);
        equations_.isProjected = true;
        requireWholeFields(statement);
    }

    void renumber() {
        std::vector<State> kept;
        std::vector<int> numbers(removedBy_.size(), -1);
        std::unordered_map<NodeId, NodeId> leaves;
        for (int i = 0; i < sizeOf(removedBy_); ++i) {
            if (removedBy_[i] == nullptr) {
                numbers[i] = sizeOf(kept);
                State& state = kept.emplace_back(equations_.states[i]);
                state.node = leaves[equations_.states[i].node] = graph_.input(Operation::State, numbers[i]);
            }
        }
        if (kept.empty()) {
            throw equations_.source.error(
                removedBy_.back()->body,
                "no state is left to change; a steady-state analysis finds where all are steady");
        }
        for (Event& event : equations_.events) {
            for (int& target : event.targets) {
                if (numbers[target] < 0) {
                    throw equations_.source.error(event.conditionText,
                                                  "this event sets " + inQuotes(equations_.states[target].name) +
                                                      ", which is steady or projected and follows from other states");
                }
                target = numbers[target];
            }
        }
        equations_.states = std::move(kept);
        substituteInRun(equations_, leaves);
    }

private:
    std::vector<int> statesNamed(const Identifier& name) const {
        if (!named_.contains(name.name)) {
            throw equations_.source.error(name.span,
                                          inQuotes(name.name) + " is no state, array of states or field" +
                                              (name.name.ends_with(']')
                                                   ? "; a reduced model holds only for the sizes that it was made on"
                                                   : suggestion(name.name, namesOf(equations_.states))));
        }
        return named_.at(name.name);
    }

    /// Each lives on as a let, whose node the substitutions then turn into its formula.
    std::vector<int> take(const Identifier& name, const Statement& statement) {
        std::vector<int> states = statesNamed(name);
        for (const int index : states) {
            if (equations_.states[index].isVar) {
                throw equations_.source.error(name.span, inQuotes(name.name) + " is a var, and has no rate");
            }
            if (std::exchange(removedBy_[index], &statement) != nullptr) {
                throw equations_.source.error(name.span, inQuotes(equations_.states[index].name) +
                                                             " is steady or projected already");
            }
            equations_.lets.push_back(equations_.states[index]);
        }
        return states;
    }

    std::vector<int> projectedStates(const Statement& statement, int modeCount) {
        std::vector<int> states;
        for (const Assignment& listed : statement.assignments) {
            const std::vector<int> named = take(listed.target, statement);
            const bool fits = states.size() < statement.rows.size() &&
                              sizeOf(statement.rows[states.size()]) == firstShapeColumn + modeCount;
            if (named.size() != 1 || !fits || arrayOf(listed.target.name) == statement.subject.name) {
                throw equations_.source.error(listed.target.span,
                                              "each row needs one state that is no mode, its weight, its mean, and " +
                                                  counted(modeCount, "number") + " for the shapes");
            }
            states.push_back(named.front());
        }
        return states;
    }

    NodeIds nodesAt(const std::vector<int>& states, NodeId State::*member) const {
        NodeIds nodes(states.size());
        std::ranges::transform(states, nodes.begin(), [&](int index) { return equations_.states[index].*member; });
        return nodes;
    }

    /// On a grid with more points, the rows would stand for other positions than they were made for.
    void requireWholeFields(const Statement& statement) const {
        for (const Profile& profile : equations_.profiles) {
            const std::vector<int> states =
                profile.grid >= 0 && !profile.isLet ? named_.at(profile.name) : std::vector<int>();
            const auto covered =
                std::ranges::count_if(states, [&](int index) { return removedBy_[index] == &statement; });
            if (covered > 0 && covered < sizeOf(states)) {
                throw equations_.source.error(statement.subject.span,
                                              "the shapes have " + counted(covered, "row") + " for " +
                                                  inQuotes(profile.name) + ", but its grid has " +
                                                  counted(sizeOf(states), "point") +
                                                  "; modes hold only for the grid that they were made on");
            }
        }
    }

    Equations& equations_;
    Graph& graph_;
    std::map<std::string, std::vector<int>> named_; ///< The states of each name, and of each array and field.
    std::vector<const Statement*> removedBy_;
};

} // namespace

void removeStates(Equations& equations, const std::vector<Statement>& statements) {
    std::vector<const Statement*> steady;
    std::vector<const Statement*> projections;
    for (const Statement& statement : statements) {
        if (statement.kind == StatementKind::Steady || statement.kind == StatementKind::Projection) {
            (statement.kind == StatementKind::Steady ? steady : projections).push_back(&statement);
        }
    }
    if (steady.empty() && projections.empty()) {
        return;
    }
    StateRemover remover(equations);
    remover.holdSteady(steady);
    for (const Statement* projection : projections) {
        remover.project(*projection);
    }
    remover.renumber();
}

} // namespace retort
