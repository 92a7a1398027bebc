#pragma once

#include "analyses/api/analysis.h"

namespace retort {

/// In pixels, from a click to the straight line between two points of its panel.
inline double distanceToSegment(const Click& click, double fromX, double fromY, double toX, double toY) {
    const auto [x0, y0] = click.offsetOf(fromX, fromY);
    const auto [x1, y1] = click.offsetOf(toX, toY);
    const double along =
        std::clamp(-(x0 * (x1 - x0) + y0 * (y1 - y0)) / (std::pow(x1 - x0, 2) + std::pow(y1 - y0, 2)), 0.0, 1.0);
    return std::hypot(std::lerp(x0, x1, along), std::lerp(y0, y1, along));
}

} // namespace retort
