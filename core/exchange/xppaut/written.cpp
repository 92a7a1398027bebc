#include "exchange/xppaut/written.h"

#include "model/language/builtins.h"
#include "support/text.h"

namespace retort::xpp {
namespace {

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
    std::vector<Formula> operands(values.size());
    std::ranges::transform(values, operands.begin(), [&graph](auto value) { return Formula{&graph}.number(*value); });
    const NodeId result = build(operands).id;
    return graph[result].operation == Operation::Constant ? std::optional(graph[result].value) : std::nullopt;
}

std::optional<double> foldedOperator(std::string_view symbol, const std::vector<std::optional<double>>& values) {
    return foldedValue(values, [symbol](std::span<const Formula> operands) { return applyOperator(symbol, operands); });
}

} // namespace

Written writtenNumber(double value) {
    return {exactNumber(value), value < 0 ? Precedence::Sign : Precedence::Atom, value};
}

Written writtenPrefix(std::string_view symbol, const Written& operand) {
    const bool isNot = symbol == "not";
    return {(isNot ? "not " : "-") + bracketedIf(operand.precedence < Precedence::Power, operand.text),
            isNot ? Precedence::Not : Precedence::Sign, foldedOperator(symbol, {operand.value}),
            operand.followsParameters};
}

Written writtenInfix(Written left, std::string_view symbol, const Written& right) {
    const Precedence precedence = infixPrecedence({.kind = TokenKind::Symbol, .text = symbol});
    const bool groupsLeftwards = precedence != Precedence::Power && precedence != Precedence::Comparison;
    const bool leftIsLoose = left.precedence < precedence || (left.precedence == precedence && !groupsLeftwards);
    const bool doublesSign = precedence >= Precedence::Sum && right.text.starts_with('-');
    std::string text = bracketedIf(leftIsLoose, std::move(left.text));
    text += precedence >= Precedence::Product ? std::string(symbol) : " " + std::string(symbol) + " ";
    text += bracketedIf(right.precedence <= precedence || doublesSign, right.text);
    return {std::move(text), precedence, foldedOperator(symbol, {left.value, right.value}),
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
