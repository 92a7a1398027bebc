#pragma once

#include "dynamics/steady/steady_system.h"
#include "numerics/continuation/curve.h"

namespace retort {

/// A branch point, where two branches of steady states cross.
struct BranchPoint {
    CurvePoint point;    ///< It has the tangent of the branch that was being continued.
    Vector otherTangent; ///< The tangent of the other branch, of scaled length 1.
};

/// Locates the branch point between two neighbouring points of opposite orientation. Nothing if there is none, because
/// the two lie on different curves that only pass close to each other.
std::optional<BranchPoint> locateBranchPoint(SteadySystem& system, CurveSolver& solver, const CurvePoint& a,
                                             const CurvePoint& b);

} // namespace retort
