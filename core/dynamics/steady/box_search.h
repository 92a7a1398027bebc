#pragma once

#include "dynamics/steady/steady_system.h"
#include "support/monitor.h"

namespace retort {

using Box = std::vector<Range>;

/// Whether a search of the whole range of every state can be tried: all have one, and they are few.
bool canSearchBoxes(const SteadySystem& system);

/// Searches `region`, a range for each unknown, for all solutions, by interval arithmetic. At most one free parameter
/// may have a range of some width; the solutions then form curves.
///
/// Parts are discarded where the rates cannot vanish. The rest is narrowed by Krawczyk's operator and halved until a
/// part holds at most one solution, or one piece of curve. That part goes to `account`, which returns whether it now
/// knows what is in there; `isUnique` is false for a part that became tiny without such a proof.
///
/// Returns whether the whole region was accounted for within `mostBoxes` parts.
bool searchBoxes(const SteadySystem& system, const Box& region, int mostBoxes, const Monitor& monitor,
                 const std::function<bool(const Box& part, bool isUnique)>& account);

Vector centreOf(const Box& box);

} // namespace retort
