#pragma once

#include "model/graph/equations.h"

// Algebraic unknowns (`var`) and their balances.
namespace retort {

class Model;

/// The guess for a `var` that has none: the middle of a finite range, or else 1, moved to lie at least 1 inside the
/// range.
NodeId defaultGuess(Graph& graph, const State& var);

/// Puts the algebraic unknowns after the states, and matches each with a balance, whose residual takes the place of a
/// rate. If there is no such matching, it records why the model cannot be simulated.
void arrangeVars(Equations& equations);

/// The equations of a model that can be simulated, with each algebraic unknown replaced by the solution of the
/// balances. Throws InputError or GraphTooLarge if they cannot be solved.
Equations withVarsEliminated(const Model& model);

} // namespace retort
