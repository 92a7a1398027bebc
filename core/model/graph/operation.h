#pragma once

#include "numerics/interval.h"
#include "support/basics.h"

#include <cmath>
#include <cstdint>

namespace retort {

/// What a node of the expression graph computes. Conditions are the numbers 0 and 1. NaN passes through comparisons,
/// Minimum and Maximum, so that an undefined value is reported and not dropped.
enum class Operation : std::uint8_t {
    // Leaves
    Constant,
    Parameter,
    Time,
    State,
    Extra, ///< A further input, such as a component of a direction or the frozen value of a switch.
    // One operand
    Negate,
    Square,
    Absolute,
    Floor,
    Lookup, ///< Interpolation in one of the graph's tables.
    Call,   ///< An elementary function.
    // Two operands
    Add,
    Subtract,
    Multiply,
    Chain, ///< A product in the chain rule: zero if either factor is, even when the other is infinite or undefined.
    Divide,
    Power,
    Angle, ///< atan2
    Minimum,
    Maximum,
    Less,
    LessOrEqual,
    Equal,
    Random, ///< Draw number b of the stream a.
    // Three operands
    Select,
    // Equations that are solved numerically
    Pair,     ///< The two halves of a list. A list of one is its item, and a list of zeros may be the constant 0.
    Solve,    ///< One of the graph's ImplicitBlocks, on the list of its arguments.
    Solution, ///< One unknown of a Solve.
};

enum class Elementary : std::uint8_t {
    Exp,
    Expm1,
    Log,
    Log1p,
    Log2,
    Log10,
    Sqrt,
    Cbrt,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Erf,
    Erfc,
};

inline constexpr int elementaryCount = static_cast<int>(Elementary::Erfc) + 1;

std::string_view nameOf(Elementary function);

constexpr int operandCount(Operation operation) {
    if (operation <= Operation::Extra) {
        return 0;
    }
    if (operation <= Operation::Call || operation >= Operation::Solve) {
        return 1;
    }
    return operation == Operation::Select ? 3 : 2;
}

constexpr bool isComparison(Operation operation) {
    return operation == Operation::Less || operation == Operation::LessOrEqual || operation == Operation::Equal;
}

/// Whether the operation is discontinuous in its operands.
constexpr bool isSwitch(Operation operation) {
    return isComparison(operation) || operation == Operation::Floor;
}

using UnaryFunction = double (*)(double);

UnaryFunction addressOf(Elementary function);
double randomDraw(double seed, double index);

namespace detail {

inline double unlessUndefined(double a, double b, double value) {
    return std::isunordered(a, b) ? notANumber : value;
}

} // namespace detail

/// The value of an operation that is neither a leaf nor a Lookup. `function` matters only to Call.
[[gnu::always_inline]] inline double apply(Operation operation, Elementary function, double a, double b, double c) {
    using detail::unlessUndefined;
    switch (operation) {
    case Operation::Negate: return -a;
    case Operation::Square: return a * a;
    case Operation::Absolute: return std::abs(a);
    case Operation::Floor: return std::floor(a);
    case Operation::Call: return addressOf(function)(a);
    case Operation::Add: return a + b;
    case Operation::Subtract: return a - b;
    case Operation::Multiply: return a * b;
    case Operation::Chain: return a == 0 || b == 0 ? 0 : a * b;
    case Operation::Divide: return a / b;
    case Operation::Power: return raised(a, b);
    case Operation::Angle: return std::atan2(a, b);
    case Operation::Minimum: return unlessUndefined(a, b, std::min(a, b));
    case Operation::Maximum: return unlessUndefined(a, b, std::max(a, b));
    case Operation::Less: return unlessUndefined(a, b, static_cast<double>(a < b));
    case Operation::LessOrEqual: return unlessUndefined(a, b, static_cast<double>(a <= b));
    case Operation::Equal: return unlessUndefined(a, b, static_cast<double>(a == b));
    case Operation::Random: return randomDraw(a, b);
    case Operation::Select: return unlessUndefined(a, a, a != 0 ? b : c);
    case Operation::Solution: return a;
    default: return notANumber;
    }
}

/// A result widened by its rounding, so that it encloses the exact values.
Interval roundedOutward(Operation operation, Interval value);

/// An enclosure of the values over intervals of the operands.
Interval apply(Operation operation, Elementary function, Interval a, Interval b, Interval c);

} // namespace retort
