#pragma once

#include "model/graph/graph.h"

namespace retort {

/// Contracts a box of states and parameters to where some expressions can all be zero. Intervals are propagated forward
/// through the graph, and what a zero result implies is propagated backward (Benhamou et al. 1999). It finds, for
/// example, that a reaction rate which must balance a bounded flow is bounded too, however large its exponential may
/// be.
class IntervalContractor {
public:
    IntervalContractor(const Graph& graph, const NodeIds& zeros);

    /// False if the expressions cannot all be zero in the box. Time is 0.
    bool narrow(std::span<Interval> states, std::span<Interval> parameters);

    /// Whether the expressions can all be zero, from passes that keep the intervals of the inner nodes. A term that
    /// must vanish in one expression then vanishes in all that use it, however much they magnify its rounding error.
    bool canVanishTogether(std::span<const Interval> states, std::span<const Interval> parameters);

private:
    bool forwardPass(std::span<const Interval> states, std::span<const Interval> parameters, bool keepsValues);
    bool backwardPass();
    bool backwardPass(const Node& node, Interval value);
    bool intersect(NodeId id, Interval allowed);

    const Graph& graph_;
    NodeIds zeros_;
    NodeIds reached_;
    std::vector<Interval> values_;
    /// Whether a zero result certainly depends on the node. A branch of an `if` need not even be defined.
    std::vector<bool> isNeeded_;
};

} // namespace retort
