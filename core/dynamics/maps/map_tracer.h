#pragma once

#include "dynamics/maps/bifurcation_curves.h"
#include "dynamics/maps/regime_map.h"

namespace retort {

/// A special point of a one-parameter slice through the map.
struct MapSeed {
    PointType type = PointType::Fold;
    Vector position;
    double frequency = 0;
    int along = 0; ///< Which of the two parameters the slice varies.
};

/// Continues curves of bifurcations from their seeds, each once, and adds them and their special points to a map.
class MapTracer {
public:
    MapTracer(SteadySystem& system, const CurveScaling& scaling, const Monitor& monitor, RegimeMap& map)
        : system_(system), scaling_(scaling), monitor_(monitor), map_(map) {}

    /// Also continues the Hopf curve from each Bogdanov-Takens point that it meets.
    void addCurveThrough(const MapSeed& seed);

private:
    struct TracedPoint : CurvePoint {
        MapPoint onMap;
    };

    struct Traced {
        PointType type;
        std::vector<TracedPoint> points;
    };

    std::unique_ptr<BifurcationCurve> curveFor(const MapSeed& seed) const;
    void trace(const MapSeed& seed);
    bool isKnown(PointType type, const CurvePoint& point, CurveSolver& solver) const;
    ContinuationEnd traceHalf(const MapSeed& seed, const CurvePoint& start, std::vector<TracedPoint>& points);
    bool appendPiece(BifurcationCurve& curve, CurveSolver& solver, const CurvePoint& to,
                     std::vector<TracedPoint>& points);
    TracedPoint pointAt(BifurcationCurve& curve, const CurvePoint& point, std::optional<PointType> type);
    bool isInside(CurveSolver& solver, const Vector& position);
    void record(const Traced& traced);
    void seedHopfCurveAt(const Vector& position);

    SteadySystem& system_;
    const CurveScaling& scaling_;
    const Monitor& monitor_;
    RegimeMap& map_;
    std::vector<MapSeed> pending_;
    std::vector<Traced> traced_;
    std::vector<TracedPoint> special_;
};

} // namespace retort
