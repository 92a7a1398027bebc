#pragma once

#include "transition/manifold.h"
#include "transition/plan.h"

namespace retort {

inline constexpr int mostChainPoints = 40;

/// What the steady points of a schedule must keep to.
struct ChainDemand {
    int points = 6;            ///< The two ends included.
    Vector mostSteps;          ///< From one point to the next, for each quantity; infinite where there is no limit.
    std::vector<Range> ranges; ///< For the inner points, one a quantity.
    double leastDwell = 0;
    bool mayAddPoints = false;
    double longestHop = infinity; ///< From one point to the next, in the plant's scales.
};

/// How many points the route needs if they are to keep `mostSteps` along it.
int pointsAlongRoute(const Transition& transition, const Vector& mostSteps);

/// Points on the route, the ends included: in even steps, or as near to the target as the steps allow. Without a route
/// the inner points are at the target.
std::vector<Vector> evenPoints(const Transition& transition, const ChainDemand& demand);
std::vector<Vector> eagerPoints(const Transition& transition, const ChainDemand& demand);

struct Waypoint {
    Chart chart;
    Vector quantities;
    LocalLaw law;
    /// For each of an inner point's offsets: the law with that nudged, and a column of the quantities' slopes.
    std::vector<LocalLaw> nudged;
    Matrix slopes;
};

/// Steady points with their laws. The inner ones move by offsets along the steady states, one a handle, so an optimiser
/// needs no steady-state equations.
class PointChain {
public:
    /// An inner point that is not near a steady state with a law takes the place of the next.
    PointChain(const Transition& transition, ChainDemand demand, const std::vector<Vector>& points);

    int offsetCount() const { return (sizeOf(waypoints_) - 2) * plant_.handleCount(); }
    int firstOffsetOf(int waypoint) const { return (waypoint - 1) * plant_.handleCount(); }
    const std::vector<Waypoint>& waypoints() const { return waypoints_; }

    /// The waypoints' laws, without times.
    std::vector<Stage> stages() const;

    /// False where a point has no steady state or no law.
    bool moveTo(const Vector& offsets);

    /// What must not be positive, with gradients along the offsets, in the last `limitCount()` rows.
    int limitCount() const { return limitCount_; }
    void writeLimits(Vector& values, Matrix& gradients) const;

    /// Descends in rounds, each from offsets of zero at the points of the last. The problem's unknowns are the offsets
    /// and then `rest`, and it has bounds for the rest only. The chain is left at the best points.
    Merit optimise(const DescentProblem& problem, Vector rest, const Monitor& monitor);

private:
    std::optional<Waypoint> waypointAt(const std::optional<Chart>& chart);

    const Transition& transition_;
    ChainDemand demand_;
    Plant plant_;
    Manifold manifold_;
    std::vector<Limit> limits_;
    std::vector<int> stepped_; ///< The quantities whose steps have a limit.
    int limitCount_ = 0;
    std::vector<Chart> centres_;
    std::vector<Waypoint> waypoints_;
};

} // namespace retort
