#pragma once

#include "model/graph/graph.h"

namespace retort {

/// The slope of sqrt(u) is infinite at zero, and an implicit method chatters there. So within the error e that u has
/// from the tolerances of the states, a run takes each power 0 < p < 1 as a straight line. It ends at a tiny share of
/// e, so that a tank keeps a last drop, in which a concentration m/V still has a value.
struct SoftenedRoots {
    /// The radicands of `rates` are not negative.
    SoftenedRoots(Graph& graph, const NodeIds& rates, int firstExtra);

    static constexpr double lastDrop = 1e-7;

    NodeIds softenedRates;

    /// The extra inputs: the relative error of the states, and then each one's absolute error. None without such roots.
    int firstInput;
    int inputCount = 0;
};

} // namespace retort
