#pragma once

#include "transition/point_chain.h"

namespace retort {

/// The target's law takes over within this share of the horizon, unless the least dwell forbids that.
inline constexpr double switchingShare = 0.8;

/// The points and switching times of least cost that keep the limits all the way: the best of the local minima from
/// several starts. Both ends must have laws. If cancelled, it gives the best so far.
Plan planDynamic(const Transition& transition, const ChainDemand& demand, const Monitor& monitor,
                 const PlanListener& listener);

} // namespace retort
