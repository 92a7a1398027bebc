#pragma once

#include "numerics/continuation/contour.h"

#include <array>
#include <optional>

namespace retort {

/// A piece of a rectangle that no curve runs through: a stack of thin horizontal strips.
struct PlaneCell {
    struct Strip {
        Range x;
        Range y;
    };

    std::vector<Strip> strips; ///< From the bottom up.

    /// A point well inside.
    std::pair<double, double> centre() const;
    double area() const;
    bool contains(double x, double y) const;

    /// The edge, as one closed line.
    Polylines outline() const;
};

/// The fraction of the way from a to b at which that segment crosses the one from c to d; nothing if it does not.
std::optional<double> intersectionFraction(std::array<double, 2> a, std::array<double, 2> b, std::array<double, 2> c,
                                           std::array<double, 2> d);

/// Cuts a rectangle along curves into cells, with a vertical resolution of `rows` strips.
std::vector<PlaneCell> cutIntoCells(const Polylines& curves, Range xRange, Range yRange, int rows);

} // namespace retort
