#pragma once

#include "model/graph/graph.h"

namespace retort {

/// Narrows a box of states and parameters to where some expressions can all be zero, by passing intervals up the graph
/// and what a zero result implies back down (Benhamou et al. 1999). It sees that a reaction rate which has to balance a
/// bounded flow is bounded too, however large its exponential may be.
class Narrowing {
public:
    Narrowing(const Graph& graph, const NodeIds& zeros);

    /// False if the expressions cannot all be zero in the box. Time is 0.
    bool narrow(std::span<Interval> states, std::span<Interval> parameters);

    /// The same verdict, from passes that keep what each has found out about the inner nodes. A term that must vanish
    /// in one expression then vanishes in all that use it, however much they magnify its rounding.
    bool canVanishTogether(std::span<const Interval> states, std::span<const Interval> parameters);

private:
    bool passUp(std::span<const Interval> states, std::span<const Interval> parameters, bool keepsValues);
    bool passDown();
    bool passDown(const Node& node, Interval value);
    bool restrict(NodeId id, Interval allowed);

    const Graph& graph_;
    NodeIds zeros_;
    NodeIds reached_;
    std::vector<Interval> values_;
    /// Whether a zero result depends on the node for certain; a side of a selection need not even be defined.
    std::vector<bool> isNeeded_;
};

} // namespace retort
