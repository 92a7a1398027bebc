#pragma once

#include "transition/governor.h"
#include "transition/point_chain.h"

namespace retort {

struct StationaryWeights {
    Vector points; ///< Of each quantity's squared deviation from the target, at every point.
    Vector effort; ///< Of each handle's squared action when the next point's law meets the plant at rest.
};

/// The points of least stationary cost, switched by the governor. If that does not arrive, the points are held
/// closer together until it does. Both ends must have laws. If cancelled, it gives what it has.
Plan planStatic(const Transition& transition, const ChainDemand& demand, const StationaryWeights& weights,
                const GovernorPace& pace, const Monitor& monitor);

/// The same with the transition's own weights, as a safe start for another method.
Plan planCautiously(const Transition& transition, const ChainDemand& demand, const Monitor& monitor);

} // namespace retort
