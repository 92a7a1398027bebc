#include "model/language/compiler.h"

#include "model/editing/text_edits.h"
#include "model/fields/fields.h"
#include "model/fields/profiles.h"
#include "model/graph/state_removal.h"
#include "model/graph/vars.h"
#include "model/language/arrays.h"
#include "model/language/flowsheet.h"
#include "model/language/parser.h"
#include "model/model_limits.h"
#include "support/text.h"

#include <set>
#include <utility>

namespace retort {
namespace {

class Compiler {
public:
    Compiler(const ModelSource& input, Equations& equations, const std::vector<Statement>& written)
        : input_(input), equations_(equations), graph_(equations.graph), source_(equations.source),
          expander_(source_, written, input.constants),
          statements_(withUnitsWrittenOut(expander_.statements(), source_, equations.flowsheet)),
          scope_(source_, statements_), lowering_(equations, scope_), fields_(equations, scope_, lowering_) {}

    void run() {
        declareInputs();
        const std::vector<const Statement*> alongGrids = defineWhatNeedsNoGrid();
        fields_.declare(statements_, input_.hasFinerGrids);
        for (const Statement* definition : alongGrids) {
            define(*definition);
        }
        for (const Statement& statement : statements_) {
            compile(statement);
        }
        requireEquations();
        fields_.resolveEnds();
        addCountedProfiles(equations_);
        removeStates(equations_, statements_);
        refuseUnmeetableEqualities();
        attachSignals();
        arrangeVars(equations_);
    }

private:
    Variable variableOf(const Statement& statement) const {
        return {statement.subject.name, statement.unit, statement.description, source_.place(statement.subject.span),
                lowering_.valueOf(statement).node};
    }

    int indexOf(const std::string& name) const { return graph_[lowering_.valueOf(*scope_.findValue(name)).node].index; }
    bool isField(const std::string& name) const { return scope_.findValue(name)->kind == StatementKind::Field; }

    void declareInputs() {
        std::map<StatementKind, int> counts;
        for (const Statement& statement : statements_) {
            if (statement.kind == StatementKind::Parameter) {
                lowering_.bind(statement, {graph_.input(Operation::Parameter, sizeOf(equations_.parameters))});
                equations_.parameters.push_back({variableOf(statement)});
            } else if (statement.kind == StatementKind::State || statement.kind == StatementKind::Var) {
                const int most = statement.kind == StatementKind::Var ? limits::vars : limits::states;
                if (++counts[statement.kind] > most) {
                    throw source_.error(statement.subject.span,
                                        "the model exceeds the limit of " + counted(most, nounFor(statement.kind)));
                }
                lowering_.bind(statement, {graph_.input(Operation::State, sizeOf(equations_.states))});
                equations_.states.push_back({variableOf(statement)});
                equations_.states.back().isVar = statement.kind == StatementKind::Var;
            }
        }
        equationOf_.resize(equations_.states.size());
    }

    /// Returns the other definitions, in order.
    std::vector<const Statement*> defineWhatNeedsNoGrid() {
        std::vector<const Statement*> waiting;
        std::set<const Statement*> isWaiting;
        for (const Statement* definition : scope_.definitionsInOrder()) {
            const auto needsGrid = [&](const Term& term) {
                const Statement* used = scope_.usedBy(term, *definition);
                return used != nullptr && (used->kind == StatementKind::Grid || used->kind == StatementKind::Field ||
                                           isWaiting.contains(used) || scope_.meaningOf(term.text).order > 0);
            };
            if (definition->qualifier.name.empty() && std::ranges::none_of(definition->value, needsGrid)) {
                define(*definition);
            } else {
                waiting.push_back(definition);
                isWaiting.insert(definition);
            }
        }
        return waiting;
    }

    void define(const Statement& statement) {
        const std::string& name = statement.subject.name;
        if (statement.kind == StatementKind::Constant) {
            const double written = lowering_.numberOf(statement.value, "a constant");
            lowering_.bind(statement,
                           {graph_.constant(input_.constants.contains(name) ? input_.constants.at(name) : written)});
        } else if (statement.kind == StatementKind::Let && (name.ends_with(']') || isFormulaName(name))) {
            lowering_.bind(statement, {lowering_.nodeOf(statement.value,
                                                        isFormulaName(name) ? "a formula" : "an array's element")});
        } else if (statement.kind == StatementKind::Let) {
            lowering_.bind(statement, fields_.valueOfLet(statement));
        }
    }

    void compile(const Statement& statement) {
        switch (statement.kind) {
        case StatementKind::Constant: equations_.constants.push_back(variableOf(statement)); break;
        case StatementKind::Let: compileLet(statement); break;
        case StatementKind::Parameter: compileParameter(statement); break;
        case StatementKind::Var:
        case StatementKind::State: compileState(statement); break;
        case StatementKind::Balance: compileBalance(statement); break;
        case StatementKind::Field: fields_.compileStart(statement); break;
        case StatementKind::Equation: compileEquation(statement); break;
        case StatementKind::Event: compileEvent(statement); break;
        case StatementKind::Projection: claimModes(statement); break;
        default: break;
        }
    }

    void compileLet(const Statement& statement) {
        if (lowering_.valueOf(statement).spread) {
            fields_.compileLet(statement);
        } else {
            equations_.lets.push_back(variableOf(statement));
        }
    }

    void compileParameter(const Statement& statement) {
        Parameter& parameter = equations_.parameters[indexOf(statement.subject.name)];
        parameter.value = lowering_.numberOf(statement.value, "a parameter's value");
        if (!statement.low.empty()) {
            const Range range{lowering_.numberOf(statement.low, "a parameter's range"),
                              lowering_.numberOf(statement.high, "a parameter's range")};
            if (range.low >= range.high) {
                throw source_.error(statement.low.back().whole, "a range must go from low to high");
            }
            parameter.range = range;
        }
    }

    void compileState(const Statement& statement) {
        State& state = equations_.states[indexOf(statement.subject.name)];
        state.low = lowering_.boundOf(statement.low, -infinity);
        state.high = lowering_.boundOf(statement.high, infinity);
        state.isGuessed = !statement.value.empty();
        state.initial = state.isGuessed
                            ? lowering_.knownBeforeRun(statement.value, state.isVar ? "a guess" : "an initial value")
                            : usualGuess(graph_, state);
    }

    void compileBalance(const Statement& statement) {
        const Span written = statement.value.back().whole;
        std::vector<std::string> rounds;
        rounds.reserve(statement.counters.size());
        for (const auto& [counter, value] : statement.counters) {
            rounds.push_back(quantityText(counter, value, ""));
        }
        const std::string text =
            inQuotes(onOneLine(source_.text(written))) + (rounds.empty() ? "" : " for " + listed(rounds));
        equations_.balances.push_back({statement.subject.name.empty() ? text : statement.subject.name, written,
                                       lowering_.nodeOf(statement.value, "a balance")});
    }

    void claimEquation(int state, const Statement& statement) {
        if (const Statement* earlier = std::exchange(equationOf_[state], &statement)) {
            throw source_.error(statement.subject.span, inQuotes(equations_.states[state].name) +
                                                            " already has an equation on line " +
                                                            std::to_string(source_.place(earlier->subject.span).line));
        }
    }

    /// A projection is the equation of its modes.
    void claimModes(const Statement& statement) {
        const auto isMode = [&statement](const State& state) { return arrayOf(state.name) == statement.subject.name; };
        if (std::none_of(equations_.states.begin(), equations_.states.begin() + sizeOf(equationOf_), isMode)) {
            throw source_.error(statement.subject.span,
                                "declare the modes as states, as in state " + statement.subject.name + "[1..3] = 0");
        }
        for (int i = 0; i < sizeOf(equationOf_); ++i) {
            if (isMode(equations_.states[i])) {
                claimEquation(i, statement);
            }
        }
    }

    void compileEquation(const Statement& statement) {
        if (isField(statement.subject.name)) {
            fields_.compileEquation(statement);
            return;
        }
        const int index = indexOf(statement.subject.name);
        claimEquation(index, statement);
        equations_.states[index].rate = lowering_.nodeOf(statement.value, "the rate of a state");
    }

    void compileEvent(const Statement& statement) {
        Event event{.conditionText = statement.value.back().whole,
                    .condition = asCondition({&graph_, lowering_.nodeOf(statement.value, "an event's condition")}).id};
        std::set<std::string> targets;
        for (const Assignment& assignment : statement.assignments) {
            const std::string& name = assignment.target.name;
            if (!targets.insert(name).second) {
                throw source_.error(assignment.target.span, inQuotes(name) + " is set twice by this event");
            }
            for (const auto& [state, value] :
                 isField(name) ? fields_.assignmentsOf(assignment)
                               : std::vector{std::pair(
                                     indexOf(name), lowering_.nodeOf(assignment.value, "the new value of a state"))}) {
                event.targets.push_back(state);
                event.values.push_back(value);
            }
        }
        equations_.events.push_back(std::move(event));
    }

    void requireEquations() const {
        if (equations_.states.empty() && equations_.lets.empty()) {
            throw InputError({input_.fileName, 1, 1}, "the model has no state; start with state x = 1 and x' = -x");
        }
        std::vector<Diagnostic> errors;
        for (int i = 0; i < sizeOf(equationOf_) && sizeOf(errors) < limits::reportedErrors; ++i) {
            const State& state = equations_.states[i];
            if (equationOf_[i] == nullptr && !state.isVar) {
                errors.push_back({state.place, "the state " + inQuotes(state.name) + " has no equation; add " +
                                                   state.name + "' = ..., or " + state.name +
                                                   "' = 0 if only events change it"});
            }
        }
        if (!errors.empty()) {
            throw InputError(std::move(errors));
        }
    }

    /// A quantity that moves continuously is hardly ever exactly equal to another, so the event would silently never
    /// fire.
    void refuseUnmeetableEqualities() const {
        std::vector<bool> glides(graph_.size());
        for (const NodeId id : graph_.reachableFrom(nodesOf(equations_.events, &Event::condition))) {
            const Node& node = graph_[id];
            const bool operandGlides =
                std::ranges::any_of(node.usedOperands(), [&](NodeId operand) { return glides[operand]; });
            const bool isMovingState =
                node.operation == Operation::State &&
                (equations_.states[node.index].rate != Graph::zero || equations_.states[node.index].isVar);
            glides[id] =
                node.operation == Operation::Time || isMovingState || (operandGlides && !isSwitch(node.operation));
        }
        for (const Event& event : equations_.events) {
            // `and` and `or` are selections; an equality among their operands is part of the condition itself.
            std::set<NodeId> parts{event.condition};
            while (!parts.empty()) {
                const Node& node = graph_[parts.extract(std::prev(parts.end())).value()];
                if (node.operation == Operation::Select) {
                    parts.insert(node.operands.begin(), node.operands.end());
                } else if (node.operation == Operation::Equal &&
                           (glides[node.operands[0]] || glides[node.operands[1]])) {
                    throw source_.error(event.conditionText, "a value that changes continuously passes through "
                                                             "equality unseen; use >= or <= in an event");
                }
            }
        }
    }

    void attachSignals() {
        std::unordered_map<NodeId, NodeId> replacements;
        for (const Signal& signal : input_.signalInputs) {
            const int index = indexOfName(equations_.parameters, signal.parameter);
            if (index < 0) {
                throw InputError(signal.place,
                                 "a signal needs a parameter, and " + inQuotes(signal.parameter) + " is none" +
                                     suggestionOrChoices(signal.parameter, namesOf(equations_.parameters)));
            }
            Parameter& parameter = equations_.parameters[index];
            const NodeId node = lowerSignal(signal);
            replacements[parameter.node] = node;
            parameter.node = node;
            parameter.followsSignal = true;
        }
        for (const std::string& name : input_.driven) {
            if (const int index = indexOfName(equations_.parameters, name); index >= 0) {
                const NodeId plain = equations_.parameters[index].node;
                replacements[plain] = putOnLine(index);
            }
        }
        for (const Grid& grid : equations_.grids) {
            const NodeIds ends{grid.low, grid.high};
            if (graph_.substitute(ends, replacements) != ends) {
                throw InputError(grid.place, "the ends of " + inQuotes(grid.name) +
                                                 " cannot follow a signal or data; the grid would move");
            }
        }
        substituteInRun(equations_, replacements);
    }

    /// Makes a parameter a straight line in time, which a run lays anew at each reading.
    NodeId putOnLine(int index) {
        const auto addParameter = [this, index](const std::string& role) {
            const NodeId node = graph_.input(Operation::Parameter, sizeOf(equations_.parameters));
            equations_.parameters.push_back(
                {{.name = role + " of " + equations_.parameters[index].name, .node = node}});
            return Formula{&graph_, node};
        };
        const Formula slope = addParameter("slope");
        const Formula start = addParameter("start");
        const Formula time{&graph_, graph_.input(Operation::Time)};
        Parameter& parameter = equations_.parameters[index];
        parameter.node = (Formula{&graph_, parameter.node} + slope * (time - start)).id;
        parameter.followsSignal = true;
        parameter.line = sizeOf(equations_.parameters) - 2;
        return parameter.node;
    }

    NodeId lowerSignal(const Signal& signal) {
        try {
            const Expression expression =
                expander_.expression(parseExpression(source_, source_.addExcerpt(signal.place, signal.expression)));
            scope_.check(expression);
            const NodeId node = lowering_.nodeOf(expression, "it");
            if (graph_.dependence(node).states || graph_.dependence(node).extras) {
                throw InputError(signal.place,
                                 "it may use t and parameters but no state; feedback belongs in the model");
            }
            return node;
        } catch (const InputError& error) {
            throw InputError(signal.place, "in the signal for " + inQuotes(signal.parameter) + ": " +
                                               error.diagnostics().front().message);
        }
    }

    const ModelSource& input_;
    Equations& equations_;
    Graph& graph_;
    SourceText& source_;
    ArrayExpander expander_;
    std::vector<Statement> statements_;
    Scope scope_;
    Lowering lowering_;
    FieldCompiler fields_;
    std::vector<const Statement*> equationOf_; ///< For the states that are no part of a field, which come first.
};

} // namespace

Equations compileEquations(const ModelSource& source) {
    if (source.text.size() > limits::modelBytes) {
        throw InputError({source.fileName}, "the model exceeds the limit of " + counted(limits::modelBytes, "byte"));
    }
    Equations equations;
    const std::vector<Statement> statements =
        parseModel(equations.source, equations.source.addFile(source.fileName, source.text));
    Compiler(source, equations, statements).run();
    return equations;
}

} // namespace retort
