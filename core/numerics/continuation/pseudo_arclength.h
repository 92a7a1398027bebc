#pragma once

#include "numerics/continuation/curve.h"

namespace retort {

/// One step along a curve.
struct Arc {
    CurvePoint start;
    CurvePoint middle;
    CurvePoint end;
    double length = 0;
    /// The curve has a kink at `start`, as where a min or max changes sides; `middle` is then the same as `end`.
    bool turnsCorner = false;
    /// The arc is too short to be rejected.
    bool isShortest = false;
};

enum class ArcVerdict { Accept, Shorten, Stop };
enum class ContinuationEnd { Stopped, Closed, Stuck, TooLong };

inline constexpr int maxContinuationSteps = 20'000;

/// Pseudo-arclength continuation from `start` along its tangent. Steps are as long as the curvature, Newton's method
/// and `judge` allow.
ContinuationEnd continueCurve(CurveSolver& solver, const CurvePoint& start,
                              const std::function<ArcVerdict(const Arc&)>& judge);

} // namespace retort
