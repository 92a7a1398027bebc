#pragma once

#include "model/evaluation/kernel.h"
#include "model/graph/equations.h"

namespace retort {

/// Names the innermost expression that makes `node` undefined or infinite at these inputs, with the values of its
/// operands. Empty if the node is finite.
std::optional<Diagnostic> findNonFinite(const Equations& equations, NodeId node, std::span<const double> parameters,
                                        const Inputs<double>& inputs);

/// Does the same for the first rate that is not finite, and names its state too.
std::optional<Diagnostic> findNonFiniteRate(const Equations& equations, std::span<const double> parameters,
                                            const Inputs<double>& inputs);

} // namespace retort
