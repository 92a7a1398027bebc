#include "model/compiler.h"

#include "model/arrays.h"
#include "model/model_limits.h"
#include "model/parser.h"
#include "model/scope.h"
#include "support/text.h"

#include <numbers>
#include <set>

namespace retort {
namespace {

class Compiler {
public:
    Compiler(const ModelSource& input, Equations& equations, const std::vector<Statement>& written)
        : input_(input), equations_(equations), graph_(equations.graph), source_(equations.source),
          expander_(source_, written, input.constants), statements_(expander_.statements()),
          scope_(source_, statements_) {}

    void run() {
        declareInputs();
        for (const Statement* definition : scope_.definitionsInOrder()) {
            define(*definition);
        }
        for (const Statement& statement : statements_) {
            compile(statement);
        }
        requireEquations();
        refuseUnmeetableEqualities();
        attachSignals();
    }

private:
    /// The call of a model's own function that is being expanded.
    struct Frame {
        const Statement* function = nullptr;
        std::span<const Formula> arguments;
        int depth = 0;
    };

    Variable variableOf(const Statement& statement) const {
        return {statement.subject.name, statement.unit, statement.description, source_.place(statement.subject.span),
                nodes_.at(&statement)};
    }

    int indexOf(const std::string& name) const { return graph_[nodes_.at(scope_.findValue(name))].index; }

    void declareInputs() {
        for (const Statement& statement : statements_) {
            if (statement.kind == StatementKind::Parameter) {
                nodes_[&statement] = graph_.input(Operation::Parameter, sizeOf(equations_.parameters));
                equations_.parameters.push_back({variableOf(statement)});
            } else if (statement.kind == StatementKind::State) {
                if (sizeOf(equations_.states) == limits::states) {
                    throw source_.error(statement.subject.span,
                                        "the model exceeds the limit of " + counted(limits::states, "state"));
                }
                nodes_[&statement] = graph_.input(Operation::State, sizeOf(equations_.states));
                equations_.states.push_back({variableOf(statement)});
            }
        }
        equationOf_.resize(equations_.states.size());
    }

    void define(const Statement& statement) {
        if (statement.kind == StatementKind::Let) {
            nodes_[&statement] = lower(statement.value);
        } else if (statement.kind == StatementKind::Constant) {
            const double written = numberOf(statement.value, "a constant");
            const auto given = input_.constants.find(statement.subject.name);
            nodes_[&statement] = graph_.constant(given == input_.constants.end() ? written : given->second);
        }
    }

    void compile(const Statement& statement) {
        switch (statement.kind) {
        case StatementKind::Constant: equations_.constants.push_back(variableOf(statement)); break;
        case StatementKind::Let: equations_.lets.push_back(variableOf(statement)); break;
        case StatementKind::Parameter: compileParameter(statement); break;
        case StatementKind::State: compileState(statement); break;
        case StatementKind::Equation: compileEquation(statement); break;
        case StatementKind::Event: compileEvent(statement); break;
        case StatementKind::Function: break;
        }
    }

    void compileParameter(const Statement& statement) {
        Parameter& parameter = equations_.parameters[indexOf(statement.subject.name)];
        parameter.value = numberOf(statement.value, "a parameter's value");
        if (!statement.low.empty()) {
            const Range range{numberOf(statement.low, "a parameter's range"),
                              numberOf(statement.high, "a parameter's range")};
            if (range.low >= range.high) {
                throw source_.error(statement.low.back().whole, "a range must go from low to high");
            }
            parameter.range = range;
        }
    }

    void compileState(const Statement& statement) {
        State& state = equations_.states[indexOf(statement.subject.name)];
        state.initial = knownBeforeRun(statement.value, "an initial value");
        state.low = boundOf(statement.low, -infinity);
        state.high = boundOf(statement.high, infinity);
    }

    NodeId boundOf(const Expression& bound, double absent) {
        const bool isInfinite =
            !bound.empty() && bound.size() <= 2 && bound.front().text == "inf" && scope_.findValue("inf") == nullptr;
        if (isInfinite) {
            return graph_.constant(bound.back().text == "-" ? -infinity : infinity);
        }
        return bound.empty() ? graph_.constant(absent) : knownBeforeRun(bound, "a state's range");
    }

    void compileEquation(const Statement& statement) {
        const int index = indexOf(statement.subject.name);
        if (const Statement* earlier = equationOf_[index]) {
            throw source_.error(statement.subject.span, inQuotes(statement.subject.name) +
                                                            " already has an equation on line " +
                                                            std::to_string(source_.place(earlier->subject.span).line));
        }
        equationOf_[index] = &statement;
        equations_.states[index].rate = lower(statement.value);
    }

    void compileEvent(const Statement& statement) {
        Event event{.conditionText = statement.value.back().whole,
                    .condition = asCondition({&graph_, lower(statement.value)}).id};
        for (const Assignment& assignment : statement.assignments) {
            const int target = indexOf(assignment.target.name);
            if (std::ranges::count(event.targets, target) > 0) {
                throw source_.error(assignment.target.span,
                                    inQuotes(assignment.target.name) + " is set twice by this event");
            }
            event.targets.push_back(target);
            event.values.push_back(lower(assignment.value));
        }
        equations_.events.push_back(std::move(event));
    }

    void requireEquations() const {
        if (equations_.states.empty()) {
            throw InputError({input_.fileName, 1, 1}, "the model has no state; start with state x = 1 and x' = -x");
        }
        std::vector<Diagnostic> errors;
        for (int i = 0; i < sizeOf(equationOf_) && sizeOf(errors) < limits::reportedErrors; ++i) {
            const State& state = equations_.states[i];
            if (equationOf_[i] == nullptr) {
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
                node.operation == Operation::State && equations_.states[node.index].rate != Graph::zero;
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
        NodeIds nodes;
        equations_.forEachRunNode([&](NodeId node) { nodes.push_back(node); });
        nodes = graph_.substitute(nodes, replacements);
        auto next = nodes.begin();
        equations_.forEachRunNode([&](NodeId& node) { node = *next++; });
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
            const NodeId node = lower(expression);
            if (graph_.dependence(node).states) {
                throw InputError(signal.place,
                                 "it may use t and parameters but no state; feedback belongs in the model");
            }
            return node;
        } catch (const InputError& error) {
            throw InputError(signal.place, "in the signal for " + inQuotes(signal.parameter) + ": " +
                                               error.diagnostics().front().message);
        }
    }

    NodeId knownBeforeRun(const Expression& expression, const std::string& what) {
        const NodeId node = lower(expression);
        if (graph_.dependence(node).variesInRun()) {
            throw source_.error(expression.back().whole, what + " may use constants and parameters, but no state or t");
        }
        return node;
    }

    double numberOf(const Expression& expression, const std::string& what) {
        const NodeId node = lower(expression);
        const Span span = expression.back().whole;
        if (graph_.dependence(node).variesInRun() || graph_.dependence(node).parameters) {
            throw source_.error(span,
                                what + " may use only numbers and constants; a value that follows others is a let");
        }
        if (graph_[node].operation != Operation::Constant) {
            throw source_.error(span, inQuotes(source_.text(span)) + " is not a finite number");
        }
        return graph_[node].value;
    }

    NodeId lower(const Expression& expression) { return lower(expression, {nullptr, {}, 0}); }

    NodeId lower(const Expression& expression, const Frame& frame) {
        std::vector<Formula> stack;
        for (const Term& term : expression) {
            if (++expandedTerms_ > limits::expandedTerms) {
                throw source_.error(term.token, "with its functions written out, the model exceeds the limit of " +
                                                    counted(limits::expandedTerms, "term"));
            }
            const std::span<const Formula> operands = std::span(stack).last(term.operands);
            const NodeId node = valueOf(term, operands, frame);
            graph_.noteOrigin(node, term.whole);
            stack.resize(stack.size() - operands.size());
            stack.push_back({&graph_, node});
        }
        return stack.back().id;
    }

    NodeId valueOf(const Term& term, std::span<const Formula> operands, const Frame& frame) {
        switch (term.kind) {
        case TermKind::Number: return graph_.constant(term.number);
        case TermKind::Name: return valueOfName(term, frame);
        case TermKind::Operator: return applyOperator(term.text, operands).id;
        default: break;
        }
        const Statement* function = scope_.findFunction(term.text);
        if (function == nullptr) {
            const NodeId firstNew = graph_.size();
            const NodeId node = Scope::findBuiltin(term.text)->build(operands).id;
            for (NodeId inner = firstNew; inner < graph_.size(); ++inner) {
                graph_.noteOrigin(inner, term.whole);
            }
            return node;
        }
        if (function->table) {
            if (!tables_.contains(function)) {
                tables_[function] = graph_.addTable(function->table);
            }
            return graph_.lookUp(tables_[function], operands.front().id);
        }
        if (frame.depth == limits::callDepth) {
            throw source_.error(term.token, "functions call each other deeper than the limit of " +
                                                counted(limits::callDepth, "level"));
        }
        return lower(function->value, {function, operands, frame.depth + 1});
    }

    NodeId valueOfName(const Term& term, const Frame& frame) {
        const int argument = frame.function == nullptr ? -1 : indexOfName(frame.function->arguments, term.text);
        if (argument >= 0) {
            return frame.arguments[argument].id;
        }
        if (const Statement* declaration = scope_.findValue(term.text)) {
            return nodes_.at(declaration);
        }
        if (term.text == "inf") {
            throw source_.error(term.token, "'inf' can only stand alone, as the end of a state's range");
        }
        return term.text == "t" ? graph_.input(Operation::Time) : graph_.constant(std::numbers::pi);
    }

    const ModelSource& input_;
    Equations& equations_;
    Graph& graph_;
    SourceText& source_;
    ArrayExpander expander_;
    std::vector<Statement> statements_;
    Scope scope_;
    std::unordered_map<const Statement*, NodeId> nodes_;
    std::unordered_map<const Statement*, int> tables_;
    std::vector<const Statement*> equationOf_;
    int expandedTerms_ = 0;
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
