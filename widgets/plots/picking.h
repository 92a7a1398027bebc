#pragma once

#include "analyses/api/figure.h"
#include "plots/plot_geometry.h"

// Finds what lies under the pointer.
namespace retort {

struct PointHit {
    const Series* series = nullptr;
    int index = 0;

    /// The variable's name, or "row 5".
    std::string name() const;
};

/// The nearest point of a linked series within a few pixels, or the bar at the pixel's x. Series with more points are
/// passed over.
std::optional<PointHit> pointNear(const Panel& panel, const PlaneMap& map, QPointF pixel,
                                  int mostPoints = std::numeric_limits<int>::max());

struct CurveHit {
    const Series* series = nullptr;
    QPointF values; ///< For a level, x is NaN.
};

/// The nearest place, within a few pixels, on any line, marker or bar. Of a trend it is a reading, never a value
/// between two. A series with more points is passed over, unless it is ascending.
std::optional<CurveHit> curveNear(const Panel& panel, const PlaneMap& map, QPointF pixel, int mostPoints);

/// The value of a heat map or a cell at these coordinates; NaN if there is none.
double shadeUnder(const Panel& panel, QPointF values);

/// These two give an empty selection if no linked point is there.
Selection pointAt(const Panel& panel, const PlaneMap& map, QPointF pixel);
Selection pointsIn(const Panel& panel, const PlaneMap& map, const QRectF& box);

} // namespace retort
