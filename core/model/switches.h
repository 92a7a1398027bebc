#pragma once

#include "model/derivatives.h"
#include "model/equations.h"
#include "model/tape.h"

namespace retort {

/// Rates and their Jacobian, compiled.
struct VectorField {
    VectorField(Graph& graph, const NodeIds& rateNodes);

    JacobianNodes jacobianNodes;
    std::shared_ptr<const Kernel> rates;
    std::shared_ptr<const Kernel> jacobian;
};

/// A model as an integrator needs it: smooth between the moments at which a switch (a comparison or a floor) changes.
/// In the held expressions each switch is an extra input, so that it keeps its value until the change is located.
struct Switches {
    Switches(Equations& equations, VectorField plain);

    int count() const { return sizeOf(nodes); }

    /// Those that depend on time alone come first. They include the corners of min, max and abs in time, which are
    /// not held but must not be stepped over.
    NodeIds nodes;
    int timedCount = 0;
    std::shared_ptr<const Tape> timed;
    std::shared_ptr<const Tape> stateDriven;

    VectorField held;
    std::shared_ptr<const Kernel> heldConditions;
    std::vector<std::shared_ptr<const Kernel>> assignments; ///< One an event.

    /// The largest expressions in time alone that the rates use.
    std::shared_ptr<const Tape> forcing;
};

} // namespace retort
