#pragma once

#include "dynamics/maps/regime_map.h"

namespace retort {

using BehaviourFinder = std::function<Behaviour(PlanePoint, const Monitor&)>;

/// The share of a range by which slices and lattices keep inside the map's edges, where equations are often singular.
inline constexpr double mapEdgeInset = 1.3e-4;

/// The borders between regions that are not curves of bifurcations: where a steady state leaves a range, runs to
/// infinity, or meets a kink or a jump of the equations. The behaviour is taken on a lattice with `divisions` squares a
/// side, and each change that none of the `known` curves explains is located by bisection.
Polylines findBorders(const Polylines& known, std::array<Range, 2> ranges, int divisions,
                      const BehaviourFinder& behaviourAt, const Monitor& monitor);

} // namespace retort
