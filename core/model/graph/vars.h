#pragma once

#include "model/model.h"

// Algebraic unknowns and their balances.
namespace retort {

/// For a var without a guess: 1 or the like if its range allows, or else the middle of the range.
NodeId usualGuess(Graph& graph, const State& var);

/// Puts the vars behind the states, and gives each a balance of its own in place of a rate. Where that cannot be done,
/// it notes why the model cannot run.
void arrangeVars(Equations& equations);

/// The equations of a model that can run, with each var a let: the solution of the balances. Throws InputError
/// or GraphTooLarge if they cannot be solved for the vars.
Equations withVarsAsLets(const Model& model);

} // namespace retort
