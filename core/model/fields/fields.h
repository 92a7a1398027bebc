#pragma once

#include "model/fields/lowering.h"
#include "model/graph/implicit_values.h"

#include <deque>

namespace retort {

/// Turns a model's fields into states, one for each inner point, and its boundary conditions into the values at the
/// ends. Its steps are taken in the order in which they stand here. All of it throws InputError.
class FieldCompiler {
public:
    FieldCompiler(Equations& equations, const Scope& scope, Lowering& lowering)
        : equations_(equations), source_(equations.source), scope_(scope), lowering_(lowering) {}

    /// Binds the grids and the fields. All that needs neither must be bound.
    void declare(const std::vector<Statement>& statements, bool isFiner);

    Quantity valueOfLet(const Statement& let);

    void compileStart(const Statement& declaration);
    void compileEquation(const Statement& equation);

    /// Lists the values of a let that varies along a grid, point by point.
    void compileLet(const Statement& let);

    /// For an event: each state of a field with its new value.
    std::vector<std::pair<int, NodeId>> assignmentsOf(const Assignment& assignment);

    void resolveEnds();

private:
    struct Field {
        const Statement* declaration = nullptr;
        const Discretisation* along = nullptr;
        int firstState = 0;
        std::array<const Statement*, 2> conditions{};
        EndValues ends;
        NodeId fromBelow = Graph::one; ///< A leaf, where the equation has yet to tell which way the flow goes.
        const Statement* equation = nullptr;
        int ownOrder = 0;     ///< Of its derivatives in its own equation.
        int highestOrder = 0; ///< In any.
    };

    void declareGrid(const Statement& statement, bool isFiner);
    void attachCondition(const Statement& condition);
    void declareStates(Field& field);
    const Discretisation& gridNamed(const Identifier& name) const;
    Field& fieldNamed(const std::string& name);
    NodeIds innerValuesOf(const Quantity& value, const Field& field) const;
    NodeIds listedStartOf(const Field& field);
    void addProfile(const Statement& declaration, const Spread& spread, bool isLet);
    std::unordered_map<NodeId, NodeId> flowDirections();
    void checkConditions(const Field& field) const;

    Equations& equations_;
    const SourceText& source_;
    const Scope& scope_;
    Lowering& lowering_;
    std::deque<Discretisation> grids_;
    std::vector<Field> fields_;
    int leafCount_ = 0;
};

} // namespace retort
