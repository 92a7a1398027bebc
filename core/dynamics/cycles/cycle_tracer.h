#pragma once

#include "dynamics/branches/steady_curve.h"
#include "dynamics/cycles/cycle_inspector.h"
#include "support/monitor.h"

namespace retort {

inline constexpr int mostCycleSteps = 2500;

enum class CycleTraceEnd {
    LeftRange,
    HopfPoint,     ///< The cycle shrinks to a steady state.
    PeriodHalving, ///< The cycle falls onto one of half the period, at a period doubling.
    Homoclinic,    ///< The cycle meets a saddle.
    OnFold,        ///< A fold of the steady states appears on the orbit.
    Closed,
    Unbounded,
    StepTooSmall,
    StepLimit,
    Cancelled,
};

struct CycleTrace {
    std::vector<BranchCycle> points;
    CycleTraceEnd end = CycleTraceEnd::StepTooSmall;
};

/// Traces a branch of limit cycles in one direction by pseudo-arclength continuation, with a new mesh after every step.
class CycleTracer {
public:
    /// `folds` are the positions of the steady states' folds; `at` are ascending parameter values that get a cycle.
    CycleTracer(SteadySystem& system, const CurveScaling& scaling, std::vector<Vector> folds, std::vector<double> at,
                const Monitor& monitor);

    CycleScale scaleOf(const Cycle& cycle) const;

    /// The first cycle of the branch that leaves `origin`, a steady state or another branch's cycle, along `direction`.
    std::optional<BranchCycle> switchBranch(const Cycle& origin, const Cycle& direction);

    /// The cycle near a rough guess, at the guess's parameter value, on a mesh that suits it.
    std::optional<BranchCycle> convergeFrom(Cycle guess);

    std::optional<Cycle> crossingDirection(const Cycle& cycle, const Cycle& tangent);

    bool belongsTo(const Cycle& cycle, const CycleTrace& branch);

    CycleTrace trace(const BranchCycle& start, const std::function<void(const CycleTrace&)>& onProgress);

private:
    struct Step {
        BranchCycle end;
        double growth = 1; ///< The factor by which the next step may be longer.
    };

    /// What one step of the continuation hands to the next.
    struct Front {
        BranchCycle current;
        double stepLength = 0;
        double refinement = 1;   ///< How many times the usual number of pieces the mesh needs.
        bool isCorrected = true; ///< The cycle solves the equations of its mesh, and was not just interpolated onto it.
    };

    CycleInspector inspectorAt(const Cycle& cycle) { return {system_, collocation_, scaleOf(cycle)}; }
    std::optional<CycleTraceEnd> reasonToStop(const Front& front, const CycleScale& scale, double toCollapse) const;
    std::optional<Step> predictAndCorrect(Front& front, const CycleScale& scale);
    static Front advanced(const Front& front, const Step& step, const CycleScale& scale);
    void prepareRetry(Front& front, const CycleScale& scale);
    std::optional<CycleTraceEnd> append(const BranchCycle& from, const BranchCycle& to, CycleTrace& branch);
    std::optional<CycleTraceEnd> appendPiece(const BranchCycle& from, const BranchCycle& to, CycleTrace& branch);
    bool closes(const BranchCycle& from, const BranchCycle& to, const CycleTrace& branch);
    std::optional<CycleTraceEnd> endOfGrowingPeriod(CycleTrace& branch);
    Vector slowestPoint(const Cycle& cycle);

    SteadySystem& system_;
    const CurveScaling& scaling_;
    std::vector<Vector> folds_;
    std::vector<double> at_;
    const Monitor& monitor_;
    Range range_;
    Collocation collocation_;
};

} // namespace retort
