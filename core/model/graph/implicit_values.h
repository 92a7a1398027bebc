#pragma once

#include "model/graph/equations.h"

namespace retort {

/// A leaf of the graph that stands for what an equation decides.
struct ImplicitValue {
    NodeId leaf = Graph::zero;
    NodeId residual = Graph::zero; ///< To be zero.
    NodeId guess = Graph::zero;
    Span written;
    std::string name;                              ///< As a message has it.
    std::optional<std::pair<NodeId, NodeId>> ends; ///< Of the range in which a solution is looked for first.
};

/// Solves the equations together, and puts the solution in the place of the leaves in all that a run evaluates. They
/// are split into the smallest sets that can be solved one after the other. A linear set becomes formulas, and any
/// other an ImplicitBlock. Returns whether all are linear. Throws InputError if the equations leave a value open at the
/// model's initial values.
bool resolveImplicitValues(Equations& equations, const std::vector<ImplicitValue>& values);

/// Replaces nodes in all that a run evaluates.
void substituteInRun(Equations& equations, const std::unordered_map<NodeId, NodeId>& replacements);

} // namespace retort
