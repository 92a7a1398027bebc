#pragma once

#include "model/evaluation/tape.h"
#include "model/graph/derivatives.h"
#include "model/graph/equations.h"

namespace retort {

struct Barriers;
struct ClampedRoots;
struct FeatureMarkers;

/// Rates and their Jacobian, compiled.
struct VectorField {
    VectorField(Graph& graph, const NodeIds& rateNodes);

    JacobianNodes jacobianNodes;
    std::shared_ptr<const Kernel> rates;
    std::shared_ptr<const Kernel> jacobian;
};

/// A model as an integrator needs it: smooth between the moments at which a switch (a comparison or a floor) changes.
/// In the `held` expressions each switch is an extra input, which keeps its value until the change is located. Their
/// roots are clamped, and they include the constraints of active barriers.
struct Switches {
    Switches(Equations& equations, VectorField plain);

    int count() const { return sizeOf(nodes); }

    /// The switches; those that depend on time alone come first. These include the corners of min, max and abs in time,
    /// which are not held but must not be stepped over.
    NodeIds nodes;
    int timedCount = 0;
    std::shared_ptr<const Tape> timed;
    std::shared_ptr<const Tape> stateDriven;

    int inputCount = 0; ///< The number of extra inputs of `held`: for the switches, the roots and the barriers.
    VectorField held;
    std::shared_ptr<const Kernel> heldConditions;
    std::vector<std::shared_ptr<const Kernel>> assignments; ///< The new values that each event sets.

    /// The largest expressions in time alone that the rates use.
    std::shared_ptr<const Tape> forcing;

    /// For interval evaluation: the rates as written, their Jacobian, and the values that all events set.
    std::shared_ptr<const Tape> rateTape;
    std::shared_ptr<const Tape> jacobianTape;
    std::shared_ptr<const Tape> assignmentTape;

    std::shared_ptr<const ClampedRoots> roots;
    std::shared_ptr<const Barriers> barriers;
    std::shared_ptr<const FeatureMarkers> markers;
};

/// The substitution that replaces switch i by the extra input i.
std::unordered_map<NodeId, NodeId> switchesAsInputs(Graph& graph, const NodeIds& switches);

} // namespace retort
