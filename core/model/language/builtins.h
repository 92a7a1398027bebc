#pragma once

#include "model/graph/graph.h"

#include <functional>

namespace retort {

/// A function that every model has. A model's own function of the same name hides it.
struct Builtin {
    std::string name;
    std::vector<std::string> arguments;
    std::function<Formula(std::span<const Formula>)> build;
    bool takesMore = false; ///< Further arguments of the last kind are allowed.

    /// "ramp(start, end, from, to)".
    std::string signature() const;

    /// Why it cannot be called with so many arguments; empty if it can.
    std::string faultOfCount(int given) const;
};

const std::vector<Builtin>& builtins();

/// Applies the operator `symbol` to one or two operands.
Formula applyOperator(std::string_view symbol, std::span<const Formula> operands);

/// 1 where `value` is not zero, otherwise 0.
Formula asCondition(Formula value);

} // namespace retort
