#pragma once

#include "analyses/figure.h"
#include "plots/plot_geometry.h"

// Finds the points of linked series under the pointer.
namespace retort {

struct PointHit {
    const Series* series = nullptr;
    int index = 0;

    /// The variable's name, or "row 5".
    std::string name() const;
};

/// The nearest point within a few pixels, or the bar at the pixel's x. Series with more points are passed over.
std::optional<PointHit> pointNear(const Panel& panel, const PlaneMap& map, QPointF pixel,
                                  int mostPoints = std::numeric_limits<int>::max());

/// Both are empty if there is no such point.
Selection pointAt(const Panel& panel, const PlaneMap& map, QPointF pixel);
Selection pointsIn(const Panel& panel, const PlaneMap& map, const QRectF& box);

} // namespace retort
