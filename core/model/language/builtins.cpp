#include "model/language/builtins.h"

#include "support/text.h"

#include <map>
#include <numbers>

namespace retort {
namespace {

using Operands = std::span<const Formula>;

Formula negation(Formula condition) {
    return condition.choose(condition.number(0), condition.number(1));
}

/// Whether a node is known to be 0 or 1. `and`, `or` and `not` are Select nodes between such conditions.
bool isCondition(const Graph& graph, NodeId id) {
    constexpr int maxDepth = 1000;
    for (int depth = 0; depth < maxDepth && graph[id].operation == Operation::Select; ++depth) {
        const auto [condition, yes, no] = graph[id].operands;
        if (std::min(yes, no) > Graph::one) {
            return false;
        }
        id = std::max(yes, no);
    }
    return id <= Graph::one || isComparison(graph[id].operation);
}

Formula time(Operands any) {
    return {any[0].graph, any[0].graph->input(Operation::Time)};
}

Formula folded(Operation operation, Operands operands) {
    Formula result = operands[0];
    for (const Formula operand : operands.subspan(1)) {
        result = result.apply(operation, operand);
    }
    return result;
}

Formula clamped(Formula value, Formula low, Formula high) {
    return value.apply(Operation::Maximum, low).apply(Operation::Minimum, high);
}

Formula sign(Formula x) {
    return x.number(0).isBelow(x) - x.isBelow(x.number(0));
}

Formula floorOf(Formula x) {
    return x.apply(Operation::Floor);
}

std::vector<Builtin> signalFunctions() {
    return {
        {"step", {"time", "before", "after"}, [](Operands x) { return time(x).isBelow(x[0]).choose(x[1], x[2]); }},
        {"pulse",
         {"start", "width", "base", "value"},
         [](Operands x) {
             return time(x).isBelow(x[0]).choose(x[2], time(x).isBelow(x[0] + x[1]).choose(x[3], x[2]));
         }},
        {"ramp",
         {"start", "end", "from", "to"},
         [](Operands x) {
             const Formula rising = x[2] + (x[3] - x[2]) * ((time(x) - x[0]) / (x[1] - x[0]));
             return time(x).isBelow(x[0]).choose(x[2], time(x).isBelow(x[1]).choose(rising, x[3]));
         }},
        {"sine",
         {"mean", "amplitude", "period"},
         [](Operands x) {
             return x[0] + x[1] * (x[0].number(2 * std::numbers::pi) / x[2] * time(x)).call(Elementary::Sin);
         }},
        {"random_steps",
         {"hold", "low", "high", "seed"},
         [](Operands x) { return x[1] + (x[2] - x[1]) * x[3].apply(Operation::Random, floorOf(time(x) / x[0])); }},
    };
}

std::vector<Builtin> makeBuiltins() {
    std::vector<Builtin> all{
        {"if", {"condition", "yes", "no"}, [](Operands x) { return asCondition(x[0]).choose(x[1], x[2]); }},
        {"min", {"a", "b"}, [](Operands x) { return folded(Operation::Minimum, x); }, true},
        {"max", {"a", "b"}, [](Operands x) { return folded(Operation::Maximum, x); }, true},
        {"clamp", {"x", "low", "high"}, [](Operands x) { return clamped(x[0], x[1], x[2]); }},
        {"abs", {"x"}, [](Operands x) { return x[0].apply(Operation::Absolute); }},
        {"sign", {"x"}, [](Operands x) { return sign(x[0]); }},
        {"heaviside", {"x"}, [](Operands x) { return x[0].number(0).isAtMost(x[0]); }},
        {"floor", {"x"}, [](Operands x) { return floorOf(x[0]); }},
        {"ceil", {"x"}, [](Operands x) { return -floorOf(-x[0]); }},
        {"round",
         {"x"},
         [](Operands x) { return sign(x[0]) * floorOf(x[0].apply(Operation::Absolute) + x[0].number(0.5)); }},
        {"mod", {"a", "b"}, [](Operands x) { return x[0] - x[1] * floorOf(x[0] / x[1]); }},
        {"pow", {"base", "exponent"}, [](Operands x) { return x[0].apply(Operation::Power, x[1]); }},
        {"hypot", {"x", "y"}, [](Operands x) { return (x[0].squared() + x[1].squared()).call(Elementary::Sqrt); }},
        {"atan2", {"y", "x"}, [](Operands x) { return x[0].apply(Operation::Angle, x[1]); }},
        {"ln", {"x"}, [](Operands x) { return x[0].call(Elementary::Log); }},
    };
    for (int i = 0; i < elementaryCount; ++i) {
        const auto function = static_cast<Elementary>(i);
        all.push_back({std::string(nameOf(function)), {"x"}, [function](Operands x) { return x[0].call(function); }});
    }
    std::ranges::copy(signalFunctions(), std::back_inserter(all));
    return all;
}

} // namespace

std::string Builtin::signature() const {
    return name + "(" + joined(arguments, ", ") + (takesMore ? ", ...)" : ")");
}

std::optional<Message> Builtin::argumentCountError(int given) const {
    const int wanted = sizeOf(arguments);
    if (given == wanted || (given > wanted && takesMore)) {
        return std::nullopt;
    }
    return Message{"argument-count", signature() + " takes " + (takesMore ? "at least " : "") +
                                         counted(wanted, "argument") + ", not " + std::to_string(given)};
}

const std::vector<Builtin>& builtins() {
    static const std::vector<Builtin> all = makeBuiltins();
    return all;
}

const Builtin* findBuiltin(std::string_view name) {
    const int index = indexOfName(builtins(), name);
    return index < 0 ? nullptr : &builtins()[index];
}

Formula asCondition(Formula value) {
    return isCondition(*value.graph, value.id) ? value : negation(value.apply(Operation::Equal, value.number(0)));
}

Formula applyOperator(std::string_view symbol, Operands operands) {
    if (operands.size() == 1) {
        if (symbol == "not") {
            return negation(asCondition(operands[0]));
        }
        return symbol == "-" ? -operands[0] : operands[0];
    }
    static const std::map<std::string_view, Formula (*)(Formula, Formula)> binary{
        {"+", [](Formula a, Formula b) { return a + b; }},
        {"-", [](Formula a, Formula b) { return a - b; }},
        {"*", [](Formula a, Formula b) { return a * b; }},
        {"/", [](Formula a, Formula b) { return a / b; }},
        {"^", [](Formula a, Formula b) { return a.apply(Operation::Power, b); }},
        {"<", [](Formula a, Formula b) { return a.isBelow(b); }},
        {">", [](Formula a, Formula b) { return b.isBelow(a); }},
        {"<=", [](Formula a, Formula b) { return a.isAtMost(b); }},
        {">=", [](Formula a, Formula b) { return b.isAtMost(a); }},
        {"==", [](Formula a, Formula b) { return a.apply(Operation::Equal, b); }},
        {"!=", [](Formula a, Formula b) { return negation(a.apply(Operation::Equal, b)); }},
        // The second operand does not count when the first decides, so "x > 0 and log(x) < 1" is always defined.
        {"and", [](Formula a, Formula b) { return asCondition(a).choose(asCondition(b), a.number(0)); }},
        {"or", [](Formula a, Formula b) { return asCondition(a).choose(a.number(1), asCondition(b)); }},
    };
    return binary.at(symbol)(operands[0], operands[1]);
}

} // namespace retort
