#pragma once

#include "model/graph/equations.h"

namespace retort {

/// A layered drawing. Units stand in the odd columns, and a stream has a node in each column that it crosses.
struct FlowsheetLayout {
    struct Spot {
        int column = 0;
        double height = 0; ///< The nodes of one column are at least 1 apart.
    };

    std::vector<Spot> units;
    std::vector<std::vector<Spot>> routes; ///< The nodes of each stream in flow order, without the units at its ends.
};

/// Layers from left to right, ordered so that few streams cross (Sugiyama, Tagawa and Toda 1981).
FlowsheetLayout layoutOf(const Flowsheet& flowsheet);

} // namespace retort
