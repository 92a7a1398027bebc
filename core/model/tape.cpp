#include "model/tape.h"

namespace retort {
namespace {

constexpr auto unchanged = [](Operation /*operation*/, double value) { return value; };

auto roundedAs(Rounding rounding) {
    return [rounding](Operation operation, Interval value) {
        return rounding == Rounding::Outward ? roundedOutward(operation, value) : value;
    };
}

} // namespace

Tape::Tape(const Graph& graph, const NodeIds& outputs) : tables_(graph.tables()) {
    std::vector<int> registerOf(graph.size(), timeRegister);
    for (const NodeId id : graph.reachableFrom(outputs)) {
        const Node& node = graph[id];
        if (node.operation == Operation::Time) {
            continue;
        }
        const int target = registerOf[id] = registerCount_++;
        switch (node.operation) {
        case Operation::Constant: constants_.emplace_back(target, node.value); break;
        case Operation::Parameter: parameters_.push_back({target, node.index}); break;
        case Operation::State: states_.push_back({target, node.index}); break;
        case Operation::Extra: extras_.push_back({target, node.index}); break;
        default:
            (graph.dependence(id).variesInRun() ? body_ : prologue_)
                .push_back({node.operation,
                            node.function(),
                            target,
                            {registerOf[node.operands[0]],
                             node.operation == Operation::Lookup ? node.index : registerOf[node.operands[1]],
                             registerOf[node.operands[2]]}});
        }
    }
    for (const NodeId output : outputs) {
        outputs_.push_back(registerOf[output]);
    }
}

template <class Value, class Finish>
void Tape::execute(const std::vector<Instruction>& instructions, std::span<Value> registers,
                   const Finish& finish) const {
    for (const Instruction& step : instructions) {
        const auto& [a, b, c] = step.operands;
        registers[step.target] = finish(
            step.operation, step.operation == Operation::Lookup
                                ? (*tables_[b])(registers[a])
                                : apply(step.operation, step.function, registers[a], registers[b], registers[c]));
    }
}

template <class Value, class Finish>
void Tape::bindOn(std::span<const Value> parameters, std::span<Value> registers, const Finish& finish) const {
    for (const auto& [target, value] : constants_) {
        registers[target] = Value(value);
    }
    for (const Load& load : parameters_) {
        registers[load.target] = parameters[load.input];
    }
    execute(prologue_, registers, finish);
}

template <class Value, class Finish>
void Tape::runOn(const Inputs<Value>& inputs, std::span<Value> registers, std::span<Value> outputs,
                 const Finish& finish) const {
    registers[timeRegister] = inputs.time;
    for (const Load& load : states_) {
        registers[load.target] = inputs.states[load.input];
    }
    for (const Load& load : extras_) {
        registers[load.target] = inputs.extras[load.input];
    }
    execute(body_, registers, finish);
    for (int i = 0; i < outputCount(); ++i) {
        outputs[i] = registers[outputs_[i]];
    }
}

void Tape::bind(std::span<const double> parameters, std::span<double> workspace) const {
    bindOn(parameters, workspace, unchanged);
}

void Tape::run(const Inputs<double>& inputs, std::span<double> workspace, std::span<double> outputs) const {
    runOn(inputs, workspace, outputs, unchanged);
}

IntervalEvaluator::IntervalEvaluator(std::shared_ptr<const Tape> tape, std::span<const double> parameters,
                                     Rounding rounding)
    : tape_(std::move(tape)), rounding_(rounding), workspace_(tape_->workspaceSize()), outputs_(tape_->outputCount()) {
    setParameters(std::vector<Interval>(parameters.begin(), parameters.end()));
}

void IntervalEvaluator::setParameters(std::span<const Interval> parameters) {
    // Rounded outward, n - 1 would no longer be a whole exponent; a parameter that is a point stays one.
    const auto keepingPoints = [outward = roundedAs(rounding_)](Operation operation, Interval value) {
        return value.isPoint() ? value : outward(operation, value);
    };
    tape_->bindOn<Interval>(parameters, workspace_, keepingPoints);
}

std::span<const Interval> IntervalEvaluator::operator()(const Inputs<Interval>& inputs) {
    tape_->runOn<Interval>(inputs, workspace_, outputs_, roundedAs(rounding_));
    return outputs_;
}

std::shared_ptr<const Kernel> compileKernel(const Graph& graph, const NodeIds& outputs) {
    return std::make_shared<Tape>(graph, outputs);
}

std::vector<double> evaluateOnce(const Graph& graph, const NodeIds& outputs, std::span<const double> parameters,
                                 const Inputs<double>& inputs) {
    std::vector<double> values(outputs.size());
    Evaluator(std::make_shared<Tape>(graph, outputs), parameters)(inputs, values);
    return values;
}

} // namespace retort
