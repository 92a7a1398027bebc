#include "model/graph/operation.h"

#include "numerics/random.h"

#include <array>
#include <bit>
#include <numbers>

namespace retort {
namespace {

using std::numbers::pi;

enum class Shape { Monotonic, Even, Sine, Cosine, Tangent };

struct ElementaryInfo {
    std::string_view name;
    UnaryFunction value;
    Shape shape = Shape::Monotonic;
    Range domain;
};

/// In the order of Elementary.
constexpr std::array<ElementaryInfo, elementaryCount> elementaries{{
    {"exp", std::exp},
    {"expm1", std::expm1},
    {"log", std::log, Shape::Monotonic, {0, infinity}},
    {"log1p", std::log1p, Shape::Monotonic, {-1, infinity}},
    {"log2", std::log2, Shape::Monotonic, {0, infinity}},
    {"log10", std::log10, Shape::Monotonic, {0, infinity}},
    {"sqrt", std::sqrt, Shape::Monotonic, {0, infinity}},
    {"cbrt", std::cbrt},
    {"sin", std::sin, Shape::Sine},
    {"cos", std::cos, Shape::Cosine},
    {"tan", std::tan, Shape::Tangent},
    {"asin", std::asin, Shape::Monotonic, {-1, 1}},
    {"acos", std::acos, Shape::Monotonic, {-1, 1}},
    {"atan", std::atan},
    {"sinh", std::sinh},
    {"cosh", std::cosh, Shape::Even},
    {"tanh", std::tanh},
    {"asinh", std::asinh},
    {"acosh", std::acosh, Shape::Monotonic, {1, infinity}},
    {"atanh", std::atanh, Shape::Monotonic, {-1, 1}},
    {"erf", std::erf},
    {"erfc", std::erfc},
}};

/// Whether phase + k period lies in `angles` for some whole k.
bool containsPhase(Interval angles, double phase, double period) {
    return phase + std::ceil((angles.low - phase) / period) * period <= angles.high;
}

Interval enclose(const ElementaryInfo& function, Interval argument) {
    if (argument.high < function.domain.low || argument.low > function.domain.high) {
        return Interval::undefined();
    }
    argument = {std::max(argument.low, function.domain.low), std::min(argument.high, function.domain.high)};
    if (function.shape == Shape::Even) {
        argument = absolute(argument);
    }
    const Interval ends = hull(Interval(function.value(argument.low)), Interval(function.value(argument.high)));
    if (function.shape == Shape::Tangent && containsPhase(argument, pi / 2, pi)) {
        return Interval::everything();
    }
    if (function.shape == Shape::Sine || function.shape == Shape::Cosine) {
        const double crest = function.shape == Shape::Sine ? pi / 2 : 0;
        return {containsPhase(argument, crest + pi, 2 * pi) ? -1 : ends.low,
                containsPhase(argument, crest, 2 * pi) ? 1 : ends.high};
    }
    return ends;
}

Interval truth(bool always, bool sometimes) {
    return {always ? 1.0 : 0.0, sometimes ? 1.0 : 0.0};
}

Interval encloseAngle(Interval y, Interval x) {
    if (x.low <= 0 && y.contains(0)) {
        return {-pi, pi};
    }
    const auto alongX = [x](double height) {
        return hull(Interval(std::atan2(height, x.low)), Interval(std::atan2(height, x.high)));
    };
    return hull(alongX(y.low), alongX(y.high));
}

Interval encloseSelection(Interval condition, Interval yes, Interval no) {
    if (condition.isUndefined()) {
        return condition;
    }
    if (!condition.contains(0)) {
        return yes;
    }
    return condition.isPoint() ? no : hull(yes, no);
}

} // namespace

std::string_view nameOf(Elementary function) {
    return elementaries[static_cast<int>(function)].name;
}

UnaryFunction addressOf(Elementary function) {
    return elementaries[static_cast<int>(function)].value;
}

double randomDraw(double seed, double index) {
    // Adding zero turns -0 into 0.
    const double draw =
        uniformDraw(std::bit_cast<std::uint64_t>(seed + 0.0), std::bit_cast<std::uint64_t>(index + 0.0));
    return detail::unlessUndefined(seed, index, draw);
}

Interval roundedOutward(Operation operation, Interval value) {
    constexpr double grow = 1 + 2 * machineEpsilon;
    constexpr double shrink = 1 - 2 * machineEpsilon;
    if (isSwitch(operation) || operation == Operation::Select) {
        return value;
    }
    return {value.low * (value.low < 0 ? grow : shrink), value.high * (value.high > 0 ? grow : shrink)};
}

Interval apply(Operation operation, Elementary function, Interval a, Interval b, Interval c) {
    if (operation == Operation::Select) {
        return encloseSelection(a, b, c);
    }
    if (operation >= Operation::Pair) {
        return operation == Operation::Solution ? a : Interval::everything();
    }
    if (operation == Operation::Chain && (a.magnitude() == 0 || b.magnitude() == 0)) {
        return Interval(0);
    }
    if (a.isUndefined() || (operandCount(operation) == 2 && b.isUndefined())) {
        return Interval::undefined();
    }
    switch (operation) {
    case Operation::Negate: return -a;
    case Operation::Square: return absolute(a) * absolute(a);
    case Operation::Absolute: return absolute(a);
    case Operation::Floor: return {std::floor(a.low), std::floor(a.high)};
    case Operation::Call: return enclose(elementaries[static_cast<int>(function)], a);
    case Operation::Add: return a + b;
    case Operation::Subtract: return a - b;
    case Operation::Multiply:
    case Operation::Chain: return a * b;
    case Operation::Divide: return a / b;
    case Operation::Power: return power(a, b);
    case Operation::Angle: return encloseAngle(a, b);
    case Operation::Minimum: return {std::min(a.low, b.low), std::min(a.high, b.high)};
    case Operation::Maximum: return {std::max(a.low, b.low), std::max(a.high, b.high)};
    case Operation::Less: return truth(a.high < b.low, a.low < b.high);
    case Operation::LessOrEqual: return truth(a.high <= b.low, a.low <= b.high);
    case Operation::Equal: return truth(a.high <= b.low && b.high <= a.low, a.low <= b.high && b.low <= a.high);
    case Operation::Random: return a.isPoint() && b.isPoint() ? Interval(randomDraw(a.low, b.low)) : Interval(0, 1);
    default: return Interval::undefined();
    }
}

} // namespace retort
