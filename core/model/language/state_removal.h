#pragma once

#include "model/graph/equations.h"
#include "model/language/syntax.h"

namespace retort {

/// Carries out the `steady` and `project` statements. Their states become algebraic variables of the same names, and
/// the modes get their rates. Throws InputError.
void removeStates(Equations& equations, const std::vector<Statement>& statements);

} // namespace retort
