#include "model/language/compiler.h"

#include "model/editing/text_edits.h"
#include "model/fields/fields.h"
#include "model/fields/profiles.h"
#include "model/graph/vars.h"
#include "model/language/array_expander.h"
#include "model/language/arrays.h"
#include "model/language/flowsheet.h"
#include "model/language/parser.h"
#include "model/language/state_removal.h"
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
            std::visit([&](const auto& form) { this->compile(form, statement); }, statement.form);
        }
        requireEquations();
        fields_.resolveBoundaryValues();
        addCountedProfiles(equations_);
        removeStates(equations_, statements_);
        refuseContinuousEqualities();
        attachSignals();
        arrangeVars(equations_);
    }

private:
    Variable variableOf(const Statement& declaration) const {
        return declaredVariable(source_, declaration, lowering_.valueOf(declaration).node);
    }

    int indexOf(const std::string& name) const { return graph_[lowering_.valueOf(*scope_.findValue(name)).node].index; }
    bool isField(const std::string& name) const { return scope_.findValue(name)->is<FieldStatement>(); }

    void declareInputs() {
        int stateCount = 0;
        int varCount = 0;
        for (const Statement& statement : statements_) {
            if (statement.is<ParameterStatement>()) {
                lowering_.bind(statement, {graph_.input(Operation::Parameter, sizeOf(equations_.parameters))});
                equations_.parameters.push_back({variableOf(statement)});
            } else if (statement.is<StateStatement, VarStatement>()) {
                const bool isVar = statement.is<VarStatement>();
                const int limit = isVar ? limits::vars : limits::states;
                if (++(isVar ? varCount : stateCount) > limit) {
                    throw source_.limitError(statement.subject().span, "the model", limit,
                                             isVar ? "algebraic unknown" : "state");
                }
                lowering_.bind(statement, {graph_.input(Operation::State, sizeOf(equations_.states))});
                equations_.states.push_back({variableOf(statement)});
                equations_.states.back().isVar = isVar;
            }
        }
        equationOf_.resize(equations_.states.size());
    }

    /// Defines what depends on no grid. Returns the remaining definitions, in topological order.
    std::vector<const Statement*> defineWhatNeedsNoGrid() {
        std::vector<const Statement*> waiting;
        std::set<const Statement*> isWaiting;
        for (const Statement* definition : scope_.definitionsInOrder()) {
            const auto needsGrid = [&](const Term& term) {
                const Statement* used = scope_.usedBy(term, *definition);
                return used != nullptr && (used->is<GridStatement, FieldStatement>() || isWaiting.contains(used) ||
                                           scope_.meaningOf(term.text).order > 0);
            };
            const auto* let = definition->as<LetStatement>();
            if ((let == nullptr || let->grid.name.empty()) &&
                std::ranges::none_of(definition->rightSide(), needsGrid)) {
                define(*definition);
            } else {
                waiting.push_back(definition);
                isWaiting.insert(definition);
            }
        }
        return waiting;
    }

    void define(const Statement& statement) {
        const std::string& name = statement.subject().name;
        if (const auto* constant = statement.as<ConstantStatement>()) {
            const double written = lowering_.numberOf(constant->value, "a constant");
            lowering_.bind(statement,
                           {graph_.constant(input_.constants.contains(name) ? input_.constants.at(name) : written)});
        } else if (const auto* let = statement.as<LetStatement>()) {
            const bool isScalar = name.ends_with(']') || isFormulaName(name);
            const std::string what = isFormulaName(name) ? "a formula" : "an array's element";
            lowering_.bind(statement,
                           isScalar ? Quantity{lowering_.nodeOf(let->value, what)} : fields_.valueOfLet(*let));
        }
    }

    /// Statements without an overload below are dealt with by other passes.
    template <class Form>
    void compile(const Form& /*form*/, const Statement& /*statement*/) {}

    void compile(const ConstantStatement& /*constant*/, const Statement& statement) {
        equations_.constants.push_back(variableOf(statement));
    }

    void compile(const LetStatement& /*let*/, const Statement& statement) {
        if (lowering_.valueOf(statement).spread) {
            fields_.addProfile(statement);
        } else {
            equations_.lets.push_back(variableOf(statement));
        }
    }

    void compile(const ParameterStatement& declaration, const Statement& /*statement*/) {
        Parameter& parameter = equations_.parameters[indexOf(declaration.subject.name)];
        parameter.value = lowering_.numberOf(declaration.value, "a parameter's value");
        if (const UnitAndRange& domain = declaration.domain; !domain.low.empty()) {
            const Range range{lowering_.numberOf(domain.low, "a parameter's range"),
                              lowering_.numberOf(domain.high, "a parameter's range")};
            if (range.low >= range.high) {
                throw source_.error(domain.low.back().whole, "empty-range", "a range must go from low to high");
            }
            parameter.range = range;
        }
    }

    void compile(const StateStatement& state, const Statement& /*statement*/) { compileInitialValue(state); }
    void compile(const VarStatement& var, const Statement& /*statement*/) { compileInitialValue(var); }
    void compile(const FieldStatement& field, const Statement& /*statement*/) { fields_.compileInitialValues(field); }

    void compileInitialValue(const ValueDeclaration& declaration) {
        State& state = equations_.states[indexOf(declaration.subject.name)];
        state.low = lowering_.boundOf(declaration.domain.low, -infinity);
        state.high = lowering_.boundOf(declaration.domain.high, infinity);
        state.hasGuess = !declaration.value.empty();
        state.initial = state.hasGuess
                            ? lowering_.knownBeforeRun(declaration.value, state.isVar ? "a guess" : "an initial value")
                            : defaultGuess(graph_, state);
    }

    void compile(const BalanceStatement& balance, const Statement& statement) {
        const Span written = balance.residual.back().whole;
        std::vector<std::string> counters;
        counters.reserve(statement.counters.size());
        for (const auto& [counter, value] : statement.counters) {
            counters.push_back(quantityText(counter, value, ""));
        }
        const std::string text =
            inQuotes(onOneLine(source_.text(written))) + (counters.empty() ? "" : " for " + listed(counters));
        equations_.balances.push_back(
            {balance.label.empty() ? text : balance.label, written, lowering_.nodeOf(balance.residual, "a balance")});
    }

    void claimEquation(int state, const NamedStatement& equation) {
        if (const NamedStatement* earlier = std::exchange(equationOf_[state], &equation)) {
            throw secondEquationError(source_, equations_.states[state].name, *earlier, equation);
        }
    }

    /// A projection counts as the equation of its modes. removeStates gives them their rates.
    void compile(const ProjectionStatement& projection, const Statement& /*statement*/) {
        const Identifier& modes = projection.subject;
        const auto isMode = [&modes](const State& state) { return arrayOf(state.name) == modes.name; };
        if (std::none_of(equations_.states.begin(), equations_.states.begin() + sizeOf(equationOf_), isMode)) {
            throw source_.error(modes.span, "unknown-name",
                                "declare the modes as states, as in state " + modes.name + "[1..3] = 0");
        }
        for (int i = 0; i < sizeOf(equationOf_); ++i) {
            if (isMode(equations_.states[i])) {
                claimEquation(i, projection);
            }
        }
    }

    void compile(const EquationStatement& equation, const Statement& /*statement*/) {
        if (isField(equation.subject.name)) {
            fields_.compileEquation(equation);
            return;
        }
        const int index = indexOf(equation.subject.name);
        claimEquation(index, equation);
        equations_.states[index].rate = lowering_.nodeOf(equation.rate, "the rate of a state");
    }

    void compile(const EventStatement& written, const Statement& /*statement*/) {
        Event event{.conditionText = written.condition.back().whole,
                    .condition =
                        asCondition({&graph_, lowering_.nodeOf(written.condition, "an event's condition")}).id};
        std::set<std::string> names;
        for (const auto& [targets, value] : written.assignments) {
            for (const Identifier& target : targets) {
                if (!names.insert(target.name).second) {
                    throw source_.error(target.span, "named-twice",
                                        inQuotes(target.name) + " is set twice by this event");
                }
                if (isField(target.name)) {
                    fields_.addAssignment(target.name, value, event);
                } else {
                    event.targets.push_back(indexOf(target.name));
                    event.values.push_back(lowering_.nodeOf(value, "the new value of a state"));
                }
            }
        }
        equations_.events.push_back(std::move(event));
    }

    void requireEquations() const {
        if (equations_.states.empty() && equations_.lets.empty()) {
            throw InputError({input_.fileName, 1, 1}, "no-state",
                             "the model has no state; start with state x = 1 and x' = -x");
        }
        std::vector<Diagnostic> errors;
        for (int i = 0; i < sizeOf(equationOf_) && sizeOf(errors) < limits::reportedErrors; ++i) {
            const State& state = equations_.states[i];
            if (equationOf_[i] == nullptr && !state.isVar) {
                errors.emplace_back(state.place, "missing-equation",
                                    "the state " + inQuotes(state.name) + " has no equation; add " + state.name +
                                        "' = ..., or " + state.name + "' = 0 if only events change it");
            }
        }
        if (!errors.empty()) {
            throw InputError(std::move(errors));
        }
    }

    /// A continuous quantity hardly ever equals another exactly at a step, so such an event would never fire.
    void refuseContinuousEqualities() const {
        std::vector<bool> isContinuous(graph_.size());
        for (const NodeId id : graph_.reachableFrom(nodesOf(equations_.events, &Event::condition))) {
            const Node& node = graph_[id];
            const bool hasContinuousOperand =
                std::ranges::any_of(node.usedOperands(), [&](NodeId operand) { return isContinuous[operand]; });
            const bool isMovingState =
                node.operation == Operation::State &&
                (equations_.states[node.index].rate != Graph::zero || equations_.states[node.index].isVar);
            isContinuous[id] = node.operation == Operation::Time || isMovingState ||
                               (hasContinuousOperand && !isSwitch(node.operation));
        }
        for (const Event& event : equations_.events) {
            for (const NodeId part : graph_.clausesOf(event.condition)) {
                const Node& node = graph_[part];
                if (node.operation == Operation::Equal &&
                    (isContinuous[node.operands[0]] || isContinuous[node.operands[1]])) {
                    throw source_.error(event.conditionText, "continuous-equality",
                                        "a value that changes continuously passes through equality undetected; use >= "
                                        "or <= in an event");
                }
            }
        }
    }

    void attachSignals() {
        std::unordered_map<NodeId, NodeId> replacements;
        for (const Signal& signal : input_.signalInputs) {
            const int index = indexOfName(equations_.parameters, signal.parameter);
            if (index < 0) {
                throw InputError(signal.place, "unknown-name",
                                 "only a parameter can be a time-varying input, and " + inQuotes(signal.parameter) +
                                     " is not a parameter" +
                                     suggestionOrChoices(signal.parameter, namesOf(equations_.parameters)));
            }
            Parameter& parameter = equations_.parameters[index];
            const NodeId node = lowerSignal(signal);
            replacements[parameter.node] = node;
            parameter.node = node;
            parameter.isTimeVarying = true;
        }
        for (const std::string& name : input_.driven) {
            if (const int index = indexOfName(equations_.parameters, name); index >= 0) {
                const NodeId plain = equations_.parameters[index].node;
                replacements[plain] = makePiecewiseLinear(index);
            }
        }
        for (const Grid& grid : equations_.grids) {
            const NodeIds ends{grid.low, grid.high};
            if (graph_.substitute(ends, replacements) != ends) {
                throw InputError(grid.place, "moving-grid",
                                 "the ends of " + inQuotes(grid.name) +
                                     " cannot depend on a time-varying input or on data; the grid would move");
            }
        }
        substituteInRun(equations_, replacements);
    }

    /// Replaces a parameter p by p + slope*(t - start). A run sets all three anew at each sample of the data.
    NodeId makePiecewiseLinear(int index) {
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
        parameter.isTimeVarying = true;
        parameter.slopeParameter = sizeOf(equations_.parameters) - 2;
        return parameter.node;
    }

    NodeId lowerSignal(const Signal& signal) {
        try {
            const Expression expression =
                expander_.expression(parseExpression(source_, source_.addExcerpt(signal.place, signal.expression)));
            scope_.check(expression);
            const NodeId node = lowering_.nodeOf(expression, "it");
            if (graph_.dependence(node).states || graph_.dependence(node).extras) {
                throw InputError(signal.place, "not-constant",
                                 "it may use t and parameters but no state; feedback belongs in the model");
            }
            return node;
        } catch (const InputError& error) {
            const Diagnostic& cause = error.diagnostics().front();
            throw InputError(signal.place, cause.kind,
                             "in the signal for " + inQuotes(signal.parameter) + ": " + cause.message);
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
    std::vector<const NamedStatement*> equationOf_; ///< For the states outside fields, which come first.
};

} // namespace

Equations compileEquations(const ModelSource& source) {
    if (source.text.size() > limits::modelBytes) {
        throw InputError({source.fileName}, limitMessage("the model", limits::modelBytes, "byte"));
    }
    Equations equations;
    const std::vector<Statement> statements =
        parseModel(equations.source, equations.source.addFile(source.fileName, source.text));
    Compiler(source, equations, statements).run();
    return equations;
}

} // namespace retort
