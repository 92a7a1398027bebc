#include "model/graph/softened_roots.h"

namespace retort {
namespace {

/// The error of a node from those of its operands, to first order. It is zero for an operation whose result is not
/// proportional to a vanishing operand, since such an operation cannot make a radicand vanish.
NodeId errorOf(Graph& graph, NodeId id, const NodeIds& errors, int firstInput) {
    const Node node = graph[id];
    const auto size = [&graph](NodeId value) { return Formula{&graph, value}.apply(Operation::Absolute); };
    const auto [a, b, c] = node.operands;
    const Formula ofA{&graph, errors[a]};
    const Formula ofB{&graph, errors[b]};
    const auto times = [&](Formula error, NodeId factor) {
        return error.id == Graph::zero ? error : error * size(factor);
    };
    switch (node.operation) {
    case Operation::State:
        return (Formula{&graph, graph.input(Operation::Extra, firstInput + 1 + node.index)} +
                Formula{&graph, graph.input(Operation::Extra, firstInput)} * size(id))
            .id;
    case Operation::Negate:
    case Operation::Absolute: return ofA.id;
    case Operation::Add:
    case Operation::Subtract:
    case Operation::Minimum:
    case Operation::Maximum: return (ofA + ofB).id;
    case Operation::Multiply: return (times(ofA, b) + times(ofB, a)).id;
    case Operation::Divide: return ofA.id == Graph::zero ? ofA.id : (ofA / size(b)).id;
    case Operation::Select: return Formula{&graph, a}.choose(ofB, {&graph, errors[c]}).id;
    default: return Graph::zero;
    }
}

/// The exponent of a power of the states that may lie between 0 and 1; otherwise zero.
NodeId fractionalExponentOf(Graph& graph, NodeId id) {
    const Node node = graph[id];
    if (!graph.dependence(node.operands[0]).states) {
        return Graph::zero;
    }
    if (node.operation == Operation::Call && node.function() == Elementary::Sqrt) {
        return graph.constant(0.5);
    }
    const NodeId exponent = node.operands[1];
    const bool mayBeFraction = graph[exponent].operation == Operation::Constant
                                   ? graph[exponent].value > 0 && graph[exponent].value < 1
                                   : !graph.dependence(exponent).variesInRun();
    return node.operation == Operation::Power && mayBeFraction ? exponent : Graph::zero;
}

Formula softened(Formula power, Formula exponent, Formula error) {
    const Node node = (*power.graph)[power.id];
    const Formula base{power.graph, node.operands[0]};
    const Formula zero = base.number(0);
    const Formula one = base.number(1);
    const Formula line = (base - base.number(SoftenedRoots::residualFraction) * error).apply(Operation::Maximum, zero) /
                         base.number(1 - SoftenedRoots::residualFraction) *
                         (node.operation == Operation::Call ? one / error.call(Elementary::Sqrt)
                                                            : error.apply(Operation::Power, exponent - one));
    const Formula isFraction = zero.isBelow(exponent).choose(exponent.isBelow(one), zero);
    return isFraction.choose(base.isBelow(error).choose(line, power), power);
}

} // namespace

SoftenedRoots::SoftenedRoots(Graph& graph, const NodeIds& rates, int firstExtra) : firstInput(firstExtra) {
    std::vector<std::pair<NodeId, NodeId>> powers;
    NodeIds bases;
    for (const NodeId id : graph.reachableFrom(rates)) {
        if (const NodeId exponent = fractionalExponentOf(graph, id); exponent != Graph::zero) {
            powers.emplace_back(id, exponent);
            bases.push_back(graph[id].operands[0]);
        }
    }
    NodeIds errors(graph.size(), Graph::zero);
    for (const NodeId id : graph.reachableFrom(bases)) {
        errors[id] = errorOf(graph, id, errors, firstInput);
    }
    std::unordered_map<NodeId, NodeId> replacements;
    for (const auto& [power, exponent] : powers) {
        if (const NodeId error = errors[graph[power].operands[0]]; error != Graph::zero) {
            replacements[power] = softened({&graph, power}, {&graph, exponent}, {&graph, error}).id;
        }
    }
    softenedRates = replacements.empty() ? rates : graph.substitute(rates, replacements);
    inputCount = replacements.empty() ? 0 : 1 + sizeOf(rates);
}

} // namespace retort
