#pragma once

#include "dynamics/steady/steady_system.h"
#include "numerics/continuation/curve.h"

namespace retort {

/// Where two curves of steady states cross.
struct Crossing {
    CurvePoint point;    ///< With the tangent of the curve that was being followed.
    Vector otherTangent; ///< Of length 1 in the scale there.
};

/// Locates the crossing between two neighbouring points of opposite orientation. Nothing if there is none, because
/// the two lie on different curves that only pass close to each other.
std::optional<Crossing> locateCrossing(SteadySystem& system, CurveSolver& solver, const CurvePoint& a,
                                       const CurvePoint& b);

} // namespace retort
