#pragma once

#include "dynamics/branches/diagram.h"
#include "dynamics/steady/steady_system.h"
#include "numerics/continuation/pseudo_arclength.h"

namespace retort {

/// A continuation point of a branch of steady states, with its eigenvalues and its type if it is a special point.
struct ContinuationPoint : CurvePoint {
    Spectrum spectrum;
    std::optional<PointType> type;
    double frequency = 0; ///< The imaginary part of the critical pair at a Hopf point.
    Vector otherTangent;  ///< The tangent of the crossing branch at a branch point; empty if it is not known.
    /// The stability jumps here, at a kink of the equations, without an eigenvalue passing through the axis.
    bool jumps = false;
};

using ContinuationPoints = std::vector<ContinuationPoint>;

/// Detects and locates the special points on one continuation step of a branch of steady states.
///
/// The test function for a fold is dp/ds, and that for a branch point is the determinant of the bordered Jacobian.
/// Those for Hopf points are the sorted real parts of the eigenvalues, which are continuous along a branch and do not
/// vanish at a neutral saddle. An arc is halved wherever a real part bends enough to reach zero and come back.
class ArcInspector {
public:
    ArcInspector(SteadySystem& system, CurveSolver& solver) : system_(system), solver_(solver) {}

    ContinuationPoint pointAt(const CurvePoint& point);

    /// The test function for a fold: the parameter's component dp/ds of the scaled tangent.
    double foldTest(const CurvePoint& point) const;

    /// Whether the parameter is constant along the branch here, to within rounding.
    bool isVertical(const CurvePoint& point) const { return std::abs(foldTest(point)) < foldTestNoise; }

    /// The points after `start` up to the arc's end, in order. Nothing if the step has jumped to another branch.
    std::optional<ContinuationPoints> inspect(const ContinuationPoint& start, const Arc& arc);

private:
    static constexpr double foldTestNoise = 1e-13;

    bool refine(const ContinuationPoint& a, const ContinuationPoint& middle, const ContinuationPoint& b);
    bool refineHalf(const ContinuationPoint& a, const ContinuationPoint& b);
    bool locate(const ContinuationPoint& a, const ContinuationPoint& b);
    void locateFold(const ContinuationPoint& a, const ContinuationPoint& b, ContinuationPoints& found);
    void locateAxisCrossings(const ContinuationPoint& a, const ContinuationPoint& b, ContinuationPoints& found);

    SteadySystem& system_;
    CurveSolver& solver_;
    ContinuationPoints points_;
    int halvingsLeft_ = 0;
    bool mayReject_ = true;       ///< The step can still be shortened.
    bool mayRejectAtKink_ = true; ///< A kink in a real part counts as a jump to another branch.
    double shortestHalved_ = 0;
};

} // namespace retort
