#pragma once

#include "model/graph/graph.h"

#include <functional>
#include <optional>

namespace retort {

/// A function that every model has. A model's own function of the same name hides it.
struct Builtin {
    std::string name;
    std::vector<std::string> arguments;
    std::function<Formula(std::span<const Formula>)> build;
    bool takesMore = false; ///< Further arguments of the last kind are allowed.

    /// "ramp(start, end, from, to)".
    std::string signature() const;

    /// Empty if it can be called with this number of arguments.
    std::optional<Message> argumentCountError(int given) const;
};

const std::vector<Builtin>& builtins();

/// Null if there is no such function.
const Builtin* findBuiltin(std::string_view name);

/// Applies the operator `symbol` to one or two operands.
Formula applyOperator(std::string_view symbol, std::span<const Formula> operands);

/// 1 where `value` is not zero, otherwise 0.
Formula asCondition(Formula value);

} // namespace retort
