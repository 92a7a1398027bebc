#pragma once

#include "dynamics/cycles/cycle_inspector.h"

namespace retort {

/// A cycle in the model's own states, as a diagram holds it. Its stability is left to markStability.
CyclePoint cyclePointOf(const BranchCycle& point, const SteadySystem& system);

/// Marks each cycle of a branch as stable or not by its Floquet multipliers. Where they are missing, or too near the
/// unit circle to tell, a cycle is like its nearest neighbour on the same side of any special point.
void markStability(std::vector<CyclePoint>& points);

/// Warns if a condition switches along a cycle, since the multipliers take no account of a jump in the rates.
void warnOfSwitchesOnCycles(Diagram& diagram, const Model& model, Setting setting, int parameter);

/// Warns of each state that a cycle takes outside its range. Branches go on there, since they may come back inside.
void warnOfCyclesOutsideRanges(Diagram& diagram, const Model& model, const Setting& setting);

} // namespace retort
