#include "model/fields/fields.h"

#include "model/graph/derivatives.h"
#include "model/model_limits.h"
#include "support/text.h"

#include <set>

namespace retort {
namespace {

constexpr int fewestPoints = 2;

std::string pointName(const Statement& declaration, int point) {
    return declaration.subject.name + "[" + std::to_string(point) + "]";
}

Variable variableOf(const SourceText& source, const Statement& declaration, std::string name, NodeId node) {
    return {std::move(name), declaration.unit, declaration.description, source.place(declaration.subject.span), node};
}

/// The field that a boundary condition is about: the first whose derivative it holds, or else the first that it names,
/// itself or through lets and functions. A value at a position does not count. Null if there is none.
const Statement* subjectOf(const Statement& condition, const Scope& scope) {
    const Statement* named = nullptr;
    std::set<const Statement*> seen;
    std::vector<const Statement*> users{&condition};
    for (int next = 0; next < sizeOf(users); ++next) {
        const Statement& user = *users[next];
        for (const Term& term : user.value) {
            const Statement* used = scope.usedBy(term, user);
            if (used == nullptr || (term.kind == TermKind::Call && used->kind != StatementKind::Function)) {
                continue;
            }
            if (used->kind == StatementKind::Field && scope.meaningOf(term.text).order > 0) {
                return used;
            }
            if (used->kind == StatementKind::Field) {
                named = named == nullptr ? used : named;
            } else if ((used->kind == StatementKind::Let || used->kind == StatementKind::Function) &&
                       seen.insert(used).second) {
                users.push_back(used);
            }
        }
    }
    return named;
}

} // namespace

void FieldCompiler::declare(const std::vector<Statement>& statements, bool isFiner) {
    const auto forEach = [&statements](StatementKind kind, const auto& action) {
        for (const Statement& statement : statements) {
            if (statement.kind == kind) {
                action(statement);
            }
        }
    };
    forEach(StatementKind::Grid, [&](const Statement& grid) { declareGrid(grid, isFiner); });
    forEach(StatementKind::Field, [this](const Statement& field) {
        fields_.push_back({&field, &gridNamed(field.qualifier)});
    });
    forEach(StatementKind::Condition, [this](const Statement& condition) { attachCondition(condition); });
    for (Field& field : fields_) {
        declareStates(field);
    }
}

void FieldCompiler::declareGrid(const Statement& statement, bool isFiner) {
    const std::vector<std::string> schemes{"collocation", "volumes", "upwind"};
    const auto scheme = std::ranges::find(schemes, statement.qualifier.name);
    if (scheme == schemes.end()) {
        throw source_.error(statement.qualifier.span, inQuotes(statement.qualifier.name) + " is no kind of grid" +
                                                          suggestionOrChoices(statement.qualifier.name, schemes));
    }
    Grid grid{variableOf(source_, statement, statement.subject.name, Graph::zero),
              static_cast<Scheme>(scheme - schemes.begin()),
              lowering_.knownBeforeRun(statement.low, "the end of a grid"),
              lowering_.knownBeforeRun(statement.high, "the end of a grid")};
    const bool isCollocation = grid.scheme == Scheme::Collocation;
    const int most = isCollocation ? limits::collocationPoints : limits::states;
    const double count = lowering_.numberOf(statement.value, "the number of points");
    if (count != std::round(count) || count < fewestPoints || count > most) {
        throw source_.error(statement.value.back().whole, inQuotes(*scheme) + " takes a whole number of points from " +
                                                              std::to_string(fewestPoints) + " to " +
                                                              std::to_string(most) + ", not " + briefNumber(count));
    }
    const double finer = isCollocation ? std::ceil(1.5 * count) : 2 * count;
    const Discretisation& made =
        grids_.emplace_back(equations_.graph, std::move(grid), static_cast<int>(isFiner ? finer : count));
    equations_.grids.push_back(made.grid());
    lowering_.bind(statement, {.spread = std::make_shared<Spread>(Spread{&made, made.positions()})});
}

const Discretisation& FieldCompiler::gridNamed(const Identifier& name) const {
    return grids_[indexOfName(equations_.grids, name.name)];
}

FieldCompiler::Field& FieldCompiler::fieldNamed(const std::string& name) {
    return *std::ranges::find(fields_, scope_.findValue(name), &Field::declaration);
}

void FieldCompiler::attachCondition(const Statement& condition) {
    const Discretisation& grid = gridNamed(condition.qualifier);
    const NodeId position = lowering_.knownBeforeRun(condition.low, "the position of a boundary condition");
    if (position != grid.grid().low && position != grid.grid().high) {
        const Statement& declared = *scope_.findValue(grid.grid().name);
        throw source_.error(condition.low.back().whole, "a boundary condition stands at an end of " +
                                                            inQuotes(grid.grid().name) + ", which is " +
                                                            inQuotes(source_.text(declared.low.back().whole)) + " or " +
                                                            inQuotes(source_.text(declared.high.back().whole)));
    }
    const Span span = condition.value.back().whole;
    const Statement* subject = subjectOf(condition, scope_);
    if (subject == nullptr || fieldNamed(subject->subject.name).along != &grid) {
        throw source_.error(span, "this condition is about no field along " + inQuotes(grid.grid().name) +
                                      "; name the field without a position, as in u = 0");
    }
    const Statement*& slot = fieldNamed(subject->subject.name).conditions.at(position == grid.grid().low ? 0 : 1);
    if (slot != nullptr) {
        throw source_.error(
            span, inQuotes(subject->subject.name) + " already has a condition at this end, on line " +
                      std::to_string(source_.place(slot->value.back().whole).line) +
                      "; a condition is about the field whose derivative it holds, or else the first that it names");
    }
    slot = &condition;
}

void FieldCompiler::declareStates(Field& field) {
    const Statement& declaration = *field.declaration;
    field.firstState = sizeOf(equations_.states);
    if (field.firstState + field.along->innerPoints() > limits::states) {
        throw source_.error(declaration.subject.span,
                            "the model exceeds the limit of " + counted(limits::states, "state"));
    }
    NodeIds inner(field.along->innerPoints());
    for (int i = 0; i < sizeOf(inner); ++i) {
        inner[i] = equations_.graph.input(Operation::State, field.firstState + i);
        equations_.states.push_back({variableOf(source_, declaration, pointName(declaration, i + 1), inner[i])});
    }
    for (const int side : {0, 1}) {
        if (field.conditions.at(side) != nullptr) {
            field.ends.at(side) = equations_.graph.input(Operation::Extra, leafCount_++);
        }
    }
    if (field.along->grid().scheme == Scheme::Upwind && field.ends[0] && field.ends[1] && sizeOf(inner) > 2) {
        field.fromBelow = equations_.graph.input(Operation::Extra, leafCount_++);
    }
    const auto spread = std::make_shared<Spread>(
        Spread{field.along, field.along->spread(inner, field.ends, field.fromBelow), {{declaration.subject.name, 0}}});
    lowering_.bind(declaration, {.spread = spread});
}

void FieldCompiler::addProfile(const Statement& declaration, const Spread& spread, bool isLet) {
    Profile profile{declaration.subject.name, declaration.unit,
                    indexOfName(equations_.grids, spread.along->grid().name), isLet};
    const int last = spread.along->innerPoints() + 1;
    if (sizeOf(equations_.lets) + last > limits::statements) {
        throw source_.error(declaration.subject.span, "with a value for each point, the model exceeds the limit of " +
                                                          counted(limits::statements, "let"));
    }
    for (int point = 0; point <= last; ++point) {
        profile.members.push_back(pointName(declaration, point));
        if (isLet || point == 0 || point == last) {
            equations_.lets.push_back(
                variableOf(source_, declaration, profile.members.back(), spread.sites[spread.along->siteOf(point)]));
        }
    }
    equations_.profiles.push_back(std::move(profile));
}

NodeIds FieldCompiler::innerValuesOf(const Quantity& value, const Field& field) const {
    NodeIds inner(field.along->innerPoints());
    for (int i = 0; i < sizeOf(inner); ++i) {
        inner[i] = value.atSite(field.along->siteOf(i + 1));
    }
    return inner;
}

Quantity FieldCompiler::valueOfLet(const Statement& let) {
    if (let.qualifier.name.empty()) {
        return lowering_.quantityOf(let.value);
    }
    const Discretisation& grid = gridNamed(let.qualifier);
    const Quantity value = lowering_.quantityAlong(let.value, grid);
    return value.spread
               ? value
               : Quantity{.spread = std::make_shared<Spread>(Spread{&grid, NodeIds(grid.siteCount(), value.node)})};
}

/// A list of another length is for a grid of the same kind with that many points.
NodeIds FieldCompiler::listedStartOf(const Field& field) {
    const std::vector<Expression>& items = field.declaration->items;
    const Grid& grid = field.along->grid();
    const int most = grid.scheme == Scheme::Collocation ? limits::collocationPoints : limits::states;
    if (sizeOf(items) < fewestPoints || sizeOf(items) > most) {
        throw source_.error(field.declaration->list,
                            "this list takes from " + std::to_string(fewestPoints) + " to " + counted(most, "value"));
    }
    NodeIds listed(items.size());
    std::ranges::transform(items, listed.begin(), [this](const Expression& item) {
        return lowering_.knownBeforeRun(item, "an initial value");
    });
    Graph& graph = equations_.graph;
    const Discretisation own(graph, grid, sizeOf(listed));
    NodeIds starts(field.along->innerPoints());
    for (int i = 0; i < sizeOf(starts); ++i) {
        starts[i] = interpolated(graph, grid.scheme, std::span(own.grid().fractions).subspan(1, listed.size()), listed,
                                 graph.constant(grid.fractions[i + 1]));
    }
    return starts;
}

void FieldCompiler::compileStart(const Statement& declaration) {
    const Field& field = fieldNamed(declaration.subject.name);
    Graph& graph = equations_.graph;
    const Grid& grid = field.along->grid();
    const NodeIds starts = declaration.items.empty()
                               ? innerValuesOf(lowering_.quantityAlong(declaration.value, *field.along), field)
                               : listedStartOf(field);
    const NodeId low = lowering_.boundOf(declaration.low, -infinity);
    const NodeId high = lowering_.boundOf(declaration.high, infinity);
    for (int i = 0; i < sizeOf(starts); ++i) {
        if (graph.dependence(starts[i]).variesInRun()) {
            throw source_.error(declaration.written, "a field's initial value may use constants, parameters and " +
                                                         inQuotes(grid.name) + ", but no state or t");
        }
        State& state = equations_.states[field.firstState + i];
        state.initial = starts[i];
        state.low = low;
        state.high = high;
    }
    addProfile(declaration, *lowering_.valueOf(declaration).spread, false);
}

void FieldCompiler::compileEquation(const Statement& equation) {
    Field& field = fieldNamed(equation.subject.name);
    if (field.equation != nullptr) {
        throw source_.error(equation.subject.span,
                            inQuotes(equation.subject.name) + " already has an equation on line " +
                                std::to_string(source_.place(field.equation->subject.span).line));
    }
    field.equation = &equation;
    const Quantity rate = lowering_.quantityAlong(equation.value, *field.along);
    int state = field.firstState;
    for (const NodeId node : innerValuesOf(rate, field)) {
        equations_.states[state++].rate = node;
    }
    for (const auto& [name, order] : rate.spread ? rate.spread->orders : std::map<std::string, int>()) {
        Field& used = fieldNamed(name);
        if (order > 2) {
            throw source_.error(equation.value.back().whole, "this holds a derivative of " + inQuotes(name) +
                                                                 " of order " + std::to_string(order) +
                                                                 "; the limit is 2");
        }
        used.highestOrder = std::max(used.highestOrder, order);
        used.ownOrder = &used == &field ? order : used.ownOrder;
    }
}

void FieldCompiler::compileLet(const Statement& let) {
    addProfile(let, *lowering_.valueOf(let).spread, true);
}

std::vector<std::pair<int, NodeId>> FieldCompiler::assignmentsOf(const Assignment& assignment) {
    const Field& field = fieldNamed(assignment.target.name);
    const NodeIds values = innerValuesOf(lowering_.quantityAlong(assignment.value, *field.along), field);
    std::vector<std::pair<int, NodeId>> pairs(values.size());
    for (int i = 0; i < sizeOf(values); ++i) {
        pairs[i] = {field.firstState + i, values[i]};
    }
    return pairs;
}

void FieldCompiler::checkConditions(const Field& field) const {
    const Identifier& name = field.declaration->subject;
    if (field.equation == nullptr) {
        throw source_.error(name.span,
                            "the field " + inQuotes(name.name) + " has no equation; add " + name.name + "' = ...");
    }
    const int given = 2 - static_cast<int>(std::ranges::count(field.conditions, nullptr));
    const std::string& grid = field.along->grid().name;
    if (given < field.ownOrder) {
        const Statement& declared = *scope_.findValue(grid);
        const Expression& open = field.conditions[0] == nullptr ? declared.low : declared.high;
        const std::string need = field.ownOrder == 2
                                     ? " has a second derivative, and needs a boundary condition at each end"
                                     : " has a derivative, and needs a boundary condition where the flow enters";
        throw source_.error(field.equation->subject.span,
                            joined({inQuotes(name.name), need, ", such as at ", grid, " = ",
                                    std::string(source_.text(open.back().whole)), ": ", name.name,
                                    field.ownOrder == 2 ? "_" + grid : "", " = 0"},
                                   ""));
    }
    if (given > field.highestOrder) {
        const Statement& spare = *field.conditions.at(field.conditions[1] == nullptr ? 0 : 1);
        throw source_.error(
            spare.value.back().whole,
            field.highestOrder == 0
                ? "no equation has a derivative of " + inQuotes(name.name) + " along " + inQuotes(grid) +
                      ", so it takes no boundary condition"
                : inQuotes(name.name) +
                      " has only a first derivative, so it takes one boundary condition, where the flow enters");
    }
}

/// With central differences, the middle cell of a field leans more on its neighbour upstream. That is judged at the
/// fields' initial values, but follows parameters, time and other states.
std::unordered_map<NodeId, NodeId> FieldCompiler::flowDirections() {
    Graph& graph = equations_.graph;
    std::unordered_map<NodeId, NodeId> atStart;
    for (const Field& field : fields_) {
        const std::span states = std::span(equations_.states).subspan(field.firstState, field.along->innerPoints());
        for (const State& state : states) {
            atStart[state.node] = state.initial;
        }
        for (const auto& [leaf, value] : {std::pair(field.ends[0], states.front().initial),
                                          {field.ends[1], states.back().initial},
                                          {field.fromBelow, graph.constant(0.5)}}) {
            if (leaf && leaf != Graph::one) {
                atStart[*leaf] = value;
            }
        }
    }
    std::unordered_map<NodeId, NodeId> directions;
    for (const Field& field : fields_) {
        if (field.fromBelow != Graph::one) {
            const int middle = field.firstState + field.along->innerPoints() / 2;
            const auto slopeBy = [&](int state) {
                return jacobianOf(graph, {equations_.states[middle].rate}, {equations_.states[state].node})
                    .entries.front();
            };
            const NodeIds slopes = graph.substitute(std::array{slopeBy(middle + 1), slopeBy(middle - 1)}, atStart);
            directions[field.fromBelow] = graph.make(Operation::LessOrEqual, slopes[0], slopes[1]);
        }
    }
    return directions;
}

void FieldCompiler::resolveEnds() {
    std::vector<ImplicitValue> ends;
    for (const Field& field : fields_) {
        checkConditions(field);
        for (const int side : {0, 1}) {
            if (const Statement* condition = field.conditions.at(side)) {
                const Quantity residual = lowering_.quantityAlong(condition->value, *field.along);
                const State& nearest = equations_.states[field.firstState + side * (field.along->innerPoints() - 1)];
                ends.push_back({*field.ends.at(side), residual.atSite(side * (field.along->siteCount() - 1)),
                                nearest.node, condition->value.back().whole,
                                inQuotes(field.declaration->subject.name) + " at this end"});
            }
        }
    }
    if (const std::unordered_map<NodeId, NodeId> directions = flowDirections(); !directions.empty()) {
        substituteInRun(equations_, directions);
        for (ImplicitValue& end : ends) {
            end.residual = equations_.graph.substitute({&end.residual, 1}, directions).front();
        }
    }
    resolveImplicitValues(equations_, ends);
}

} // namespace retort
