#pragma once

#include "model/graph/graph.h"
#include "numerics/linear/sparsity.h"

namespace retort {

struct JacobianNodes {
    Sparsity sparsity; ///< Always holds the diagonal, which an implicit integrator fills.
    NodeIds entries;

    /// The pattern without the places on the diagonal that have no slope.
    Sparsity withoutZeros() const;
};

/// The exact derivatives of one rate a state with respect to the states. A switch has the derivative of the side it
/// is on.
JacobianNodes jacobianOf(Graph& graph, const NodeIds& rates);

/// The same with respect to other leaves, as many as there are outputs. They must vary in a run.
JacobianNodes jacobianOf(Graph& graph, const NodeIds& outputs, const NodeIds& inputs);

/// The derivatives of `outputs` along a direction that is read from the extra inputs, starting at `firstExtra`: one
/// component a state, then one a parameter. Applied to its own result, it gives the higher orders.
NodeIds directionalDerivative(Graph& graph, const NodeIds& outputs, int stateCount, int firstExtra);

} // namespace retort
