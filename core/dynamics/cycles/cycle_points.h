#pragma once

#include "dynamics/cycles/cycle_station.h"

namespace retort {

/// A cycle in the model's own states, as a diagram holds it. Its stability is left to markStability.
CyclePoint cyclePointOf(const CycleStation& station, const SteadySystem& system);

/// Marks each cycle of a family by its multipliers. Where they are missing, or too near the unit circle to tell, a
/// cycle is like its nearest neighbour on the same side of any special point.
void markStability(std::vector<CyclePoint>& points);

} // namespace retort
