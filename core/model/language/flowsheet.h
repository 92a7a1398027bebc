#pragma once

#include "model/graph/equations.h"
#include "model/language/syntax.h"

namespace retort {

/// Takes statements whose arrays are expanded, and adds the `var` and `balance` statements that their flowsheet units
/// stand for. Throws InputError.
std::vector<Statement> withUnitsWrittenOut(std::vector<Statement> statements, const SourceText& source,
                                           Flowsheet& flowsheet);

} // namespace retort
