#pragma once

#include "dynamics/branches/arc_inspector.h"
#include "dynamics/branches/steady_curve.h"
#include "support/monitor.h"

namespace retort {

struct TracedBranch {
    std::vector<Station> stations;
    bool isClosed = false;
    std::vector<std::string> notes; ///< Where and why it was cut short inside the ranges.
    std::vector<Asymptote> asymptotes;
};

/// Follows one smooth curve of steady states both ways, through folds and branch points, as far as the ranges go.
class BranchTracer {
public:
    BranchTracer(SteadySystem& system, const CurveScaling& scaling, const Monitor& monitor);

    CurveSolver& solver() { return solver_; }
    bool isInside(const Vector& position);
    bool liesOn(const Vector& position, const TracedBranch& branch);

    /// The two halves are traced side by side where a core is free. `onProgress` is shown the growing stations of those
    /// that this thread traces.
    TracedBranch trace(const CurvePoint& seed, const std::function<void(const std::vector<Station>&)>& onProgress);

    /// The stations, and one more at each place where the branch has one of these ascending parameter values.
    std::vector<Station> withStationsAt(std::span<const double> parameters, std::vector<Station> stations);

    /// "Tc = 300 K (CA = 0.88 mol/L, T = 324 K)".
    std::string placeText(const Vector& position);

private:
    TracedBranch traceHalf(const CurvePoint& seed, const std::function<void(const std::vector<Station>&)>& onProgress);
    bool appendInside(std::vector<Station> more, TracedBranch& half);
    void endAtEdge(const CurvePoint& outside, TracedBranch& half);
    bool endsInRunaway(TracedBranch& half);
    bool noteAsymptote(int unknown, TracedBranch& half) const;
    double tidyLimit(double parameter) const;
    CurvePoint exitBetween(const CurvePoint& inside, const CurvePoint& outside);
    void explainDeadEnd(TracedBranch& half);

    SteadySystem& system_;
    const CurveScaling& scaling_;
    const Monitor& monitor_;
    SteadyCurve curve_;
    CurveSolver solver_;
    ArcInspector inspector_;
    std::vector<TracedBranch> cutBranches_;
    int parameter_; ///< Its place among the unknowns.
};

} // namespace retort
