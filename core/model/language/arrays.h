#pragma once

#include "model/graph/equations.h"

namespace retort {

inline bool hasArrays(const Equations& equations) {
    const auto isElement = [](const Variable& variable) { return variable.name.ends_with(']'); };
    return std::ranges::any_of(equations.states, isElement) || std::ranges::any_of(equations.parameters, isElement) ||
           std::ranges::any_of(equations.lets, isElement);
}

/// "u" for "u[3]", and for "u".
inline std::string arrayOf(const std::string& name) {
    return name.substr(0, name.find('['));
}

} // namespace retort
