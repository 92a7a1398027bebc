#include "exchange/xppaut/written.h"

#include "model/language/builtins.h"
#include "support/text.h"

namespace retort::xpp {
namespace {

Binding bindingOf(std::string_view symbol) {
    if (symbol == "+" || symbol == "-") {
        return Binding::Sum;
    }
    if (symbol == "*" || symbol == "/") {
        return Binding::Product;
    }
    if (symbol == "and" || symbol == "or") {
        return symbol == "and" ? Binding::And : Binding::Or;
    }
    return symbol == "^" ? Binding::Power : Binding::Comparison;
}

std::string bracketedIf(bool isNeeded, std::string text) {
    return isNeeded ? "(" + std::move(text) + ")" : std::move(text);
}

/// Lets the model language's own operations work out a value, so that the two cannot disagree.
template <class Build>
std::optional<double> foldedValue(const std::vector<std::optional<double>>& values, const Build& build) {
    if (std::ranges::count(values, std::optional<double>()) > 0) {
        return std::nullopt;
    }
    Graph graph;
    std::vector<Formula> operands;
    operands.reserve(values.size());
    for (const std::optional<double>& value : values) {
        operands.push_back({&graph, graph.constant(value.value_or(0))});
    }
    const NodeId result = build(operands).id;
    return graph[result].operation == Operation::Constant ? std::optional(graph[result].value) : std::nullopt;
}

std::optional<double> foldedOperator(std::string_view symbol, const std::vector<std::optional<double>>& values) {
    return foldedValue(values, [symbol](std::span<const Formula> operands) { return applyOperator(symbol, operands); });
}

} // namespace

Written writtenNumber(double value) {
    return {exactNumber(value), value < 0 ? Binding::Sign : Binding::Atom, value};
}

Written writtenPrefix(std::string_view symbol, const Written& operand) {
    const bool isNot = symbol == "not";
    return {(isNot ? "not " : "-") + bracketedIf(operand.binding < Binding::Power, operand.text),
            isNot ? Binding::Not : Binding::Sign, foldedOperator(symbol, {operand.value}), operand.followsParameters};
}

Written writtenInfix(Written left, std::string_view symbol, const Written& right) {
    const Binding binding = bindingOf(symbol);
    const bool groupsLeftwards = binding != Binding::Power && binding != Binding::Comparison;
    const bool leftIsLoose = left.binding < binding || (left.binding == binding && !groupsLeftwards);
    const bool doublesSign = binding >= Binding::Sum && right.text.starts_with('-');
    std::string text = bracketedIf(leftIsLoose, std::move(left.text));
    text += binding >= Binding::Product ? std::string(symbol) : " " + std::string(symbol) + " ";
    text += bracketedIf(right.binding <= binding || doublesSign, right.text);
    return {std::move(text), binding, foldedOperator(symbol, {left.value, right.value}),
            left.followsParameters || right.followsParameters};
}

Written writtenCall(std::string_view function, const std::vector<Written>& arguments) {
    Written result{std::string(function) + "("};
    for (const Written& argument : arguments) {
        result.text += &argument == arguments.data() ? "" : ", ";
        result.text += argument.text;
        result.followsParameters = result.followsParameters || argument.followsParameters;
    }
    result.text += ")";
    return result;
}

Written writtenBuiltin(std::string_view function, const std::vector<Written>& arguments) {
    Written result = writtenCall(function, arguments);
    std::vector<std::optional<double>> values;
    std::ranges::transform(arguments, std::back_inserter(values), &Written::value);
    result.value = foldedValue(values, findBuiltin(function)->build);
    return result;
}

} // namespace retort::xpp
