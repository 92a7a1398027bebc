#pragma once

#include "dynamics/branches/diagram.h"
#include "dynamics/steady/steady_system.h"
#include "numerics/continuation/curve_walk.h"

namespace retort {

/// A computed point of a branch, with all that is known of it.
struct Station : CurvePoint {
    Spectrum spectrum;
    std::optional<PointType> type;
    double frequency = 0; ///< At a Hopf point.
    Vector otherTangent;  ///< At a branch point, if the other branch is known.
    /// The stability jumps here, at a kink of the equations, without an eigenvalue passing through the axis.
    bool jumps = false;
};

/// Finds the special points on an arc of steady states.
///
/// It watches the real parts of the eigenvalues in sorted order, which are continuous along a branch. A Hopf point is
/// a zero of one of them, so a neutral saddle cannot be mistaken for one. An arc is halved wherever a real part bends
/// enough to reach zero and come back.
class ArcInspector {
public:
    ArcInspector(SteadySystem& system, CurveSolver& solver) : system_(system), solver_(solver) {}

    Station stationAt(const CurvePoint& point);

    /// The parameter's part of the tangent, in its scale.
    double parameterSlope(const CurvePoint& point) const;

    /// Whether the branch runs along the states here, at one parameter value.
    bool isUpright(const CurvePoint& point) const { return std::abs(parameterSlope(point)) < 1e-13; }

    /// The stations after `start` up to the arc's end, in order. Nothing if the arc has leapt to another branch.
    std::optional<std::vector<Station>> inspect(const Station& start, const Arc& arc);

private:
    bool refine(const Station& a, const Station& middle, const Station& b);
    bool refineHalf(const Station& a, const Station& b);
    bool locate(const Station& a, const Station& b);
    void locateFold(const Station& a, const Station& b, std::vector<Station>& found);
    void locateAxisCrossings(const Station& a, const Station& b, std::vector<Station>& found);

    SteadySystem& system_;
    CurveSolver& solver_;
    std::vector<Station> stations_;
    int halvingsLeft_ = 0;

    bool mayRefuse_ = true;
    bool mayRefuseKink_ = true;
    double shortestHalved_ = 0;
};

} // namespace retort
