#pragma once

#include "dynamics/steady/steady_system.h"
#include "support/monitor.h"

namespace retort {
inline constexpr int mostSearchedStates = 8;

using Box = std::vector<Range>;

/// Whether an interval search is feasible: the states are few, and each has a finite range.
bool canSearchBoxes(const SteadySystem& system);

/// Searches `region`, a range for each unknown, for all solutions, by interval arithmetic. At most one free parameter
/// may have a range of some width; the solutions then form curves.
///
/// Boxes are discarded where the rates cannot vanish. The rest are narrowed by Krawczyk's operator and bisected until a
/// box holds at most one solution, or one piece of curve. That box goes to `account`, which returns whether it knows
/// the solution inside; `isUnique` is false for a box that became tiny without such a proof.
///
/// Returns whether the whole region was accounted for within `mostBoxes` boxes.
bool searchBoxes(const SteadySystem& system, const Box& region, int mostBoxes, const Monitor& monitor,
                 const std::function<bool(const Box& part, bool isUnique)>& account);

Vector centreOf(const Box& box);

} // namespace retort
