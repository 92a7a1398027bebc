#pragma once

#include "dynamics/branches/diagram.h"
#include "dynamics/cycles/collocation.h"

namespace retort {

/// A computed cycle of a family, with all that is known of it.
struct CycleStation {
    Cycle cycle;
    Cycle tangent;
    std::vector<std::complex<double>> multipliers; ///< Empty where they cannot be trusted.
    std::optional<PointType> type;

    CycleStation on(const std::vector<double>& mesh) const {
        return {cycle.on(mesh), tangent.on(mesh), multipliers, type};
    }
};

/// How far each independent state swings over an orbit.
Vector swingOf(const PeriodicFunction& orbit);

/// What an orbit changes by in half a period. It vanishes where a cycle shrinks to a point, and also where a doubled
/// cycle falls back onto its parent.
PeriodicFunction halfPeriodChange(const PeriodicFunction& orbit);

/// Two periods as one. `logFactor` is added to the period's logarithm: log 2 for a cycle, and 0 for a direction.
Cycle twoLapsOf(const Cycle& cycle, double logFactor);

/// One lap of a cycle that repeats itself, or nearly, `laps` times in its period.
Cycle oneLapOf(const Cycle& cycle, int laps);

/// How many times an orbit repeats itself in its period.
int lapCountOf(const PeriodicFunction& orbit, const CycleScale& scale);

/// A mesh on which the orbit has an error of about a millionth of its swing, with `refinement` times as many pieces.
std::vector<double> adaptedMesh(const PeriodicFunction& orbit, const CycleScale& scale, double refinement);

/// Whether the orbit's own mesh is still near enough to that.
bool isResolved(const PeriodicFunction& orbit, const CycleScale& scale);

/// Whether two cycles have the same period and extremes, to within a share of their swings.
bool looksSame(const Cycle& a, const Cycle& b, double share);

/// Finds the cycles between two neighbours of a family that are on the same mesh.
class CycleInspector {
public:
    CycleInspector(SteadySystem& system, Collocation& collocation, CycleScale scale)
        : system_(system), collocation_(collocation), scale_(std::move(scale)) {}

    CycleStation stationOf(SolvedCycle solved);

    /// The folds, period doublings, torus points and branch points between them, in order.
    std::vector<CycleStation> specialPointsBetween(const CycleStation& a, const CycleStation& b);

    /// The cycle with exactly this parameter value, which lies between theirs.
    std::optional<CycleStation> atParameter(const CycleStation& a, const CycleStation& b, double parameter);

    /// Whether the multipliers move so far that one could have crossed the unit circle and come back.
    static bool mayHideCrossing(const CycleStation& a, const CycleStation& b);

private:
    using Test = std::function<double(const CycleStation&)>;

    std::optional<CycleStation> zeroBetween(const CycleStation& a, const CycleStation& b, const Test& test,
                                            bool needsMultipliers);
    std::optional<CycleStation> foldOrBranch(const CycleStation& a, const CycleStation& b);
    std::optional<CycleStation> torusPoint(const CycleStation& a, const CycleStation& b);

    SteadySystem& system_;
    Collocation& collocation_;
    CycleScale scale_;
};

} // namespace retort
