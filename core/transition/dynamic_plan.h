#pragma once

#include "transition/point_chain.h"

namespace retort {

/// The target's law takes over within this fraction of the horizon, unless the minimum dwell time forbids that.
inline constexpr double switchingShare = 0.8;

/// Altimari's dynamic schedule: the points and switching times of least cost that keep the limits. It is the best local
/// minimum from several starts. Both ends must have laws. If cancelled, it returns the best so far.
Plan planDynamic(const Transition& transition, const ChainSpec& spec, const Monitor& monitor,
                 const PlanListener& listener);

} // namespace retort
