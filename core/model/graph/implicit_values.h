#pragma once

#include "model/graph/equations.h"

namespace retort {

/// An unknown, such as a boundary value or a quasi-steady state, that is a leaf of the graph until residual = 0 is
/// solved.
struct ImplicitValue {
    NodeId leaf = Graph::zero;
    NodeId residual = Graph::zero;
    NodeId guess = Graph::zero;
    Span written;
    std::string name;                               ///< What messages call it.
    std::optional<std::pair<NodeId, NodeId>> range; ///< The range in which a solution is sought first.
};

/// Solves the equations, and substitutes the solution for the leaves in all that a run evaluates. The system is split
/// into irreducible blocks, which are solved in turn. A linear block becomes formulas, and any other an ImplicitBlock.
/// Returns whether all are linear. Throws InputError if the equations do not determine a value at the initial state.
bool resolveImplicitValues(Equations& equations, const std::vector<ImplicitValue>& values);

/// Replaces nodes in all that a run evaluates.
void substituteInRun(Equations& equations, const std::unordered_map<NodeId, NodeId>& replacements);

/// Keeps the states that `order` lists, in that order, and renumbers their leaves and the targets of events.
void reorderStates(Equations& equations, const std::vector<int>& order);

} // namespace retort
