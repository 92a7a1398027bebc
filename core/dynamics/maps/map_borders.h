#pragma once

#include "dynamics/maps/regime_map.h"

namespace retort {

using PlanePoint = std::array<double, 2>;
using BehaviourFinder = std::function<Behaviour(PlanePoint, const Monitor&)>;

/// The borders between regions that are no curves of bifurcations: where a steady state leaves a range, runs to
/// infinity, or meets a kink or a jump of the equations. The behaviour is taken on a lattice with `divisions` squares a
/// side, and each change that none of the `known` curves explains is located by bisection.
Polylines findBorders(const Polylines& known, std::array<Range, 2> ranges, int divisions,
                      const BehaviourFinder& behaviourAt, const Monitor& monitor);

} // namespace retort
