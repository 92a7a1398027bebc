#pragma once

#include "dynamics/branches/steady_curve.h"
#include "dynamics/cycles/cycle_station.h"
#include "support/monitor.h"

namespace retort {

inline constexpr int mostFamilySteps = 2500;

enum class FamilyEnd {
    LeftRange,
    Shrank,     ///< To a Hopf point.
    Halved,     ///< Onto a cycle of half the period, at a period doubling.
    Homoclinic, ///< To a saddle.
    OnFold,     ///< A fold of the steady states appears on the orbit.
    Closed,
    Unbounded,
    Stuck,
    TooLong,
    Cancelled,
};

struct TracedFamily {
    std::vector<CycleStation> stations;
    FamilyEnd end = FamilyEnd::Stuck;
};

/// Follows a family of cycles one way by pseudo-arclength continuation, with a new mesh after every step.
class FamilyTracer {
public:
    /// `folds` are the positions of the steady states' folds; `at` are parameter values that get a station.
    FamilyTracer(SteadySystem& system, const CurveScaling& scaling, std::vector<Vector> folds, std::vector<double> at,
                 const Monitor& monitor);

    CycleScale scaleOf(const Cycle& cycle) const;

    /// The first cycle of the family that leaves `origin`, a steady state or another family's cycle, along `direction`.
    std::optional<CycleStation> stepOff(const Cycle& origin, const Cycle& direction);

    /// The cycle near a rough guess, at the guess's parameter value, on a mesh that suits it.
    std::optional<CycleStation> settle(Cycle guess);

    std::optional<Cycle> crossingDirection(const Cycle& cycle, const Cycle& tangent);

    /// Whether a cycle is a member of a family.
    bool belongsTo(const Cycle& cycle, const TracedFamily& family);

    TracedFamily trace(const CycleStation& start, const std::function<void(const TracedFamily&)>& onProgress);

private:
    struct Step {
        CycleStation end;
        double growth = 1; ///< By which the next step may be longer.
    };

    void moveOntoMesh(CycleStation& station);
    std::optional<Step> tryStep(const CycleStation& from, double length);
    std::optional<FamilyEnd> append(const CycleStation& from, const CycleStation& to, TracedFamily& family);
    std::optional<FamilyEnd> appendPiece(const CycleStation& from, const CycleStation& to, TracedFamily& family);
    bool closes(const CycleStation& from, const CycleStation& to, const TracedFamily& family);
    std::optional<FamilyEnd> endOfGrowingPeriod(TracedFamily& family);
    Vector slowestPoint(const Cycle& cycle);

    SteadySystem& system_;
    const CurveScaling& scaling_;
    std::vector<Vector> folds_;
    std::vector<double> at_;
    const Monitor& monitor_;
    Range range_;
    Collocation collocation_;
    double refinement_ = 1; ///< How many times the usual number of pieces the family in hand needs.
};

} // namespace retort
