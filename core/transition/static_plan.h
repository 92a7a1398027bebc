#pragma once

#include "transition/governor.h"
#include "transition/point_chain.h"

namespace retort {

struct StationaryWeights {
    Vector points; ///< On each quantity's squared deviation from the target, at every point.
    Vector effort; ///< On each input's squared action when a law takes over at the previous point.
};

/// Altimari's static schedule: the points of least stationary cost, switched by the governor. If the plant does not
/// arrive, the points are moved closer together. Both ends must have laws. If cancelled, it returns what it has.
Plan planStatic(const Transition& transition, const ChainSpec& spec, const StationaryWeights& weights,
                const GovernorOptions& pacing, const Monitor& monitor);

/// A static schedule with the transition's own weights, as a safe starting guess for another method.
Plan conservativePlan(const Transition& transition, const ChainSpec& spec, const Monitor& monitor);

} // namespace retort
