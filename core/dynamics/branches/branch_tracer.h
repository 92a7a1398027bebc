#pragma once

#include "dynamics/branches/arc_inspector.h"
#include "dynamics/branches/steady_curve.h"
#include "support/monitor.h"

namespace retort {

struct TracedBranch {
    ContinuationPoints points;
    bool isClosed = false;
    Warnings truncations; ///< Where and why it was cut short inside the ranges.
    std::vector<Asymptote> asymptotes;
};

/// Continues one branch of steady states both ways, through folds and branch points, to the ends of the ranges.
class BranchTracer {
public:
    using Listener = std::function<void(const ContinuationPoints&)>;

    BranchTracer(SteadySystem& system, const CurveScaling& scaling, const Monitor& monitor);

    CurveSolver& solver() { return solver_; }
    bool isInside(const Vector& position);
    bool liesOn(const Vector& position, const TracedBranch& branch);

    /// The two halves are traced in parallel where a core is free. `onProgress` sees those that this thread traces.
    TracedBranch trace(const CurvePoint& seed, const Listener& onProgress);

    /// The points, and one more at each place where the branch has one of these ascending parameter values.
    ContinuationPoints withPointsAt(std::span<const double> parameters, ContinuationPoints points);

    /// A position as text, such as "Tc = 300 K (CA = 0.88 mol/L, T = 324 K)".
    std::string placeText(const Vector& position);

private:
    TracedBranch traceHalf(const CurvePoint& seed, const Listener& onProgress);
    ArcVerdict takeStep(const Arc& arc, TracedBranch& half, const Listener& onProgress);
    bool retracesEarlierBranch(const Arc& arc);
    bool appendInside(ContinuationPoints more, TracedBranch& half);
    void endAtEdge(const CurvePoint& outside, TracedBranch& half);
    bool endsByDiverging(TracedBranch& half);
    bool noteAsymptote(int unknown, TracedBranch& half) const;
    double roundedLimit(double parameter) const;
    CurvePoint exitBetween(const CurvePoint& inside, const CurvePoint& outside);
    void explainDeadEnd(TracedBranch& half);
    void truncate(TracedBranch& half, MessageKind kind, const std::string& reason);

    SteadySystem& system_;
    const CurveScaling& scaling_;
    const Monitor& monitor_;
    SteadyCurve curve_;
    CurveSolver solver_;
    ArcInspector inspector_;
    std::vector<TracedBranch> truncatedBranches_;
    int parameter_; ///< The index of the parameter among the unknowns.
};

} // namespace retort
