#pragma once

#include "model/equations.h"

namespace retort {

/// A leaf of the graph that stands for what an equation decides.
struct ImplicitValue {
    NodeId leaf = Graph::zero;
    NodeId residual = Graph::zero; ///< To be zero.
    NodeId guess = Graph::zero;
    Span written;
    std::string name; ///< As a message has it.
    NodeIds margins;  ///< In the leaves. Newton's method has found a wrong solution if one of these is negative.
};

/// Solves the equations together, as formulas, and puts the solution in the place of the leaves in all that a run
/// evaluates. Linear equations are solved exactly. Others get a fixed number of Newton steps from the guess, and their
/// solution is undefined where those have not converged. Returns whether they are linear. Throws InputError if the
/// equations leave a value open at the model's initial values.
bool resolveImplicitValues(Equations& equations, const std::vector<ImplicitValue>& values, int newtonSteps = 8);

/// Replaces nodes in all that a run evaluates.
void substituteInRun(Equations& equations, const std::unordered_map<NodeId, NodeId>& replacements);

} // namespace retort
