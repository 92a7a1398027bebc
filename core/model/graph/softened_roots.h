#pragma once

#include "model/graph/graph.h"

namespace retort {

/// The derivative of sqrt(u) is infinite at zero, and an implicit method chatters there. So a run replaces each power
/// u^p with 0 < p < 1 by a straight line for u < e, where e is the error that u has from the tolerances of the states.
/// The line reaches zero at u = residualFraction*e, so a tank never empties exactly and a concentration m/V stays
/// defined.
struct SoftenedRoots {
    /// The radicands in `rates` must not be negative.
    SoftenedRoots(Graph& graph, const NodeIds& rates, int firstExtra);

    static constexpr double residualFraction = 1e-7;

    NodeIds softenedRates;

    /// The extra inputs are the relative error of the states, then the absolute error of each. There are none without
    /// such roots.
    int firstInput;
    int inputCount = 0;
};

} // namespace retort
