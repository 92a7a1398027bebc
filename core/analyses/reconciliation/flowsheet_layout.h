#pragma once

#include "model/graph/equations.h"

namespace retort {

/// Units stand in the odd columns. A stream has a place of its own in each column that it passes, or starts or ends in.
struct FlowsheetLayout {
    struct Spot {
        int column = 0;
        double height = 0; ///< Those of one column are at least 1 apart.
    };

    std::vector<Spot> units;
    std::vector<std::vector<Spot>> routes; ///< In the direction of the flow, without the units at the ends.
};

/// Layers from left to right, ordered so that few streams cross (Sugiyama, Tagawa and Toda 1981).
FlowsheetLayout layoutOf(const Flowsheet& flowsheet);

} // namespace retort
