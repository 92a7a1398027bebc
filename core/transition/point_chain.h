#pragma once

#include "transition/manifold.h"
#include "transition/plan.h"

namespace retort {

inline constexpr int mostChainPoints = 40;

/// The constraints on the steady points of a schedule.
struct ChainSpec {
    int points = 6;            ///< Including the two ends.
    Vector mostSteps;          ///< The largest change of each quantity between points; may be infinite.
    std::vector<Range> ranges; ///< For the inner points, one per quantity.
    double leastDwell = 0;
    bool mayAddPoints = false;
    double longestSpacing = infinity; ///< The largest distance between points, in the plant's scales.
};

/// How many points the route needs if they are to keep `mostSteps` along it.
int pointsAlongRoute(const Transition& transition, const Vector& mostSteps);

/// Points on the route, including the ends: evenly spaced, or as near to the target as the steps allow. Without a route
/// the inner points are at the target.
std::vector<Vector> evenPoints(const Transition& transition, const ChainSpec& spec);
std::vector<Vector> greedyPoints(const Transition& transition, const ChainSpec& spec);

struct Waypoint {
    Chart chart;
    Vector quantities;
    LocalLaw law;
    /// For each offset of an inner point: the law with that offset perturbed, and a column of the quantities' Jacobian.
    std::vector<LocalLaw> perturbed;
    Matrix jacobian;
};

/// Steady points with their laws. The inner ones move by offsets along the steady states, one per input, so the
/// optimiser needs no steady-state equations.
class PointChain {
public:
    /// An inner point that has no steady state with a law nearby is replaced by the next point.
    PointChain(const Transition& transition, ChainSpec spec, const std::vector<Vector>& points);

    int offsetCount() const { return (sizeOf(waypoints_) - 2) * plant_.inputCount(); }
    int firstOffsetOf(int waypoint) const { return (waypoint - 1) * plant_.inputCount(); }
    const std::vector<Waypoint>& waypoints() const { return waypoints_; }

    /// The waypoints' laws, without times.
    std::vector<Stage> stages() const;

    /// Returns false if a point has no steady state or no law.
    bool moveTo(const Vector& offsets);

    /// The constraints g <= 0 on the points. They are written with their gradients into the last `limitCount()` rows.
    int limitCount() const { return limitCount_; }
    void writeLimits(Vector& values, Matrix& gradients) const;

    /// Minimises in rounds, each in a trust region around the points of the last. The unknowns are the offsets and then
    /// `rest`; the problem has bounds only for `rest`. The chain is left at the best points.
    Merit optimise(const DescentProblem& problem, Vector rest, const Monitor& monitor);

private:
    std::optional<Waypoint> waypointAt(const std::optional<Chart>& chart);

    const Transition& transition_;
    ChainSpec spec_;
    Plant plant_;
    Manifold manifold_;
    std::vector<Limit> limits_;
    std::vector<int> stepped_; ///< The quantities whose steps have a limit.
    int limitCount_ = 0;
    std::vector<Chart> centres_;
    std::vector<Waypoint> waypoints_;
};

} // namespace retort
