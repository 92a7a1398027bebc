#include "model/graph/interval_contractor.h"

namespace retort {
namespace {

/// The x for which x times some `factor` gives some `product`.
Interval quotient(Interval product, Interval factor) {
    return product.contains(0) && factor.contains(0) ? Interval::everything() : product / factor;
}

} // namespace

IntervalContractor::IntervalContractor(const Graph& graph, const NodeIds& zeros)
    : graph_(graph), zeros_(zeros), reached_(graph.reachableFrom(zeros)), values_(graph.size()),
      isNeeded_(graph.size()) {}

bool IntervalContractor::forwardPass(std::span<const Interval> states, std::span<const Interval> parameters,
                                     bool keepsValues) {
    for (const NodeId id : reached_) {
        const Node& node = graph_[id];
        const auto [a, b, c] = node.operands;
        Interval value;
        if (node.operation == Operation::State || node.operation == Operation::Parameter) {
            value = (node.operation == Operation::State ? states : parameters)[node.index];
        } else {
            value = node.usedOperands().empty() ? Interval(node.value)
                                                : graph_.valueOf(node, values_[a], values_[b], values_[c]);
            value = value.isPoint() && !graph_.dependence(id).states ? value : roundedOutward(node.operation, value);
        }
        if (keepsValues && isNeeded_[id] && !value.isUndefined()) {
            value = {std::max(value.low, values_[id].low), std::min(value.high, values_[id].high)};
            if (value.low > value.high) {
                return false;
            }
        }
        values_[id] = value;
        isNeeded_[id] = false;
    }
    return true;
}

bool IntervalContractor::intersect(NodeId id, Interval allowed) {
    Interval& value = values_[id];
    isNeeded_[id] = true;
    // A point depends on no unknown, and is left as it is.
    if (!allowed.isUndefined() && !value.isPoint()) {
        allowed = roundedOutward(Operation::Add, allowed);
        value = {std::max(value.low, allowed.low), std::min(value.high, allowed.high)};
    }
    return value.low <= value.high;
}

bool IntervalContractor::backwardPass(const Node& node, Interval value) {
    const NodeId a = node.operands[0];
    const NodeId b = node.operands[1];
    const auto inverse = [&value](Elementary function) { return apply(Operation::Call, function, value, {}, {}); };
    switch (node.operation) {
    case Operation::Negate: return intersect(a, -value);
    case Operation::Add: return intersect(a, value - values_[b]) && intersect(b, value - values_[a]);
    case Operation::Subtract: return intersect(a, value + values_[b]) && intersect(b, values_[a] - value);
    case Operation::Multiply:
        return intersect(a, quotient(value, values_[b])) && intersect(b, quotient(value, values_[a]));
    case Operation::Divide: return intersect(a, value * values_[b]) && intersect(b, quotient(values_[a], value));
    case Operation::Square: return intersect(a, hull(inverse(Elementary::Sqrt), -inverse(Elementary::Sqrt)));
    case Operation::Call:
        return node.function() != Elementary::Exp || value.high < 1e-300 || intersect(a, inverse(Elementary::Log));
    default: return true;
    }
}

bool IntervalContractor::backwardPass() {
    return std::ranges::all_of(zeros_,
                               [this](NodeId id) { return values_[id].contains(0) && intersect(id, Interval(0)); }) &&
           std::all_of(reached_.rbegin(), reached_.rend(),
                       [this](NodeId id) { return !isNeeded_[id] || backwardPass(graph_[id], values_[id]); });
}

bool IntervalContractor::narrow(std::span<Interval> states, std::span<Interval> parameters) {
    if (!forwardPass(states, parameters, false) || !backwardPass()) {
        return false;
    }
    for (const NodeId id : reached_) {
        if (const Node& node = graph_[id];
            node.operation == Operation::State || node.operation == Operation::Parameter) {
            (node.operation == Operation::State ? states : parameters)[node.index] = values_[id];
        }
    }
    return true;
}

bool IntervalContractor::canVanishTogether(std::span<const Interval> states, std::span<const Interval> parameters) {
    constexpr int passes = 3;
    for (int pass = 0; pass < passes; ++pass) {
        if (!forwardPass(states, parameters, pass > 0) || !backwardPass()) {
            return false;
        }
    }
    return true;
}

} // namespace retort
