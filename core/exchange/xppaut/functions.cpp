#include "exchange/xppaut/functions.h"

#include "support/text.h"

#include <array>

namespace retort::xpp {
namespace {

struct Function {
    std::string_view name;
    std::string_view counterpart;
    int arguments = 1;
};

constexpr auto functions = std::to_array<Function>(
    {{"sin", "sin"},        {"cos", "cos"},    {"tan", "tan"},     {"asin", "asin"},      {"acos", "acos"},
     {"atan", "atan"},      {"sinh", "sinh"},  {"cosh", "cosh"},   {"tanh", "tanh"},      {"exp", "exp"},
     {"ln", "ln"},          {"log", "log"},    {"log10", "log10"}, {"sqrt", "sqrt"},      {"abs", "abs"},
     {"sign", "sign"},      {"flr", "floor"},  {"ceil", "ceil"},   {"erf", "erf"},        {"erfc", "erfc"},
     {"heav", "heaviside"}, {"min", "min", 2}, {"max", "max", 2},  {"atan2", "atan2", 2}, {"mod", "mod", 2},
     {"if", "if", 3}});

struct Refusal {
    std::string_view name;
    std::string_view feature;
};

constexpr auto refusals = std::to_array<Refusal>({{"delay", "a delay"},
                                                  {"del_shft", "a delay"},
                                                  {"ran", "noise"},
                                                  {"normal", "noise"},
                                                  {"poisson", "noise"},
                                                  {"besselj", "a Bessel function"},
                                                  {"bessely", "a Bessel function"},
                                                  {"besseli", "a Bessel function"},
                                                  {"lgamma", "the gamma function"},
                                                  {"hom_bcs", "a boundary condition in a formula"}});

} // namespace

std::string_view counterpartOf(const Expression& call) {
    const std::string key = call.name.key();
    if (const int index = indexOfName(refusals, key); index >= 0) {
        throw unsupported(call.name.position, std::string(refusals[index].feature) + " (" + inQuotes(key) + ")");
    }
    const int index = indexOfName(functions, key);
    if (index < 0) {
        return {};
    }
    requireArguments(call, functions[index].arguments);
    return functions[index].counterpart;
}

void requireArguments(const Expression& call, int count) {
    if (sizeOf(call.operands) != count) {
        throw errorAt(call.name.position, "argument-count",
                      inQuotes(call.name.spelling) + " takes " + counted(count, "argument") + ", not " +
                          std::to_string(call.operands.size()));
    }
}

bool hasSteps(const Expression& expression) {
    const std::string key = expression.name.key();
    const auto compares = [](std::string_view symbol) { return symbol.find_first_of("<>=") != std::string_view::npos; };
    return (expression.kind == ExpressionKind::Call && (key == "heav" || key == "sign" || key == "flr")) ||
           std::ranges::any_of(expression.operators, compares) || std::ranges::any_of(expression.operands, hasSteps);
}

} // namespace retort::xpp
