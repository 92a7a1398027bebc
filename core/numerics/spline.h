#pragma once

#include "numerics/interval.h"

#include <array>
#include <span>
#include <vector>

namespace retort {

/// The not-a-knot cubic spline through some points. Beyond them it keeps its end values.
class Spline {
public:
    /// `x` does not fall, and holds two different values at least. A point that is given twice is a corner.
    Spline(std::span<const double> x, std::span<const double> y);

    double operator()(double x) const;
    Interval operator()(Interval x) const;

    Spline derivative() const;

private:
    /// In powers of the distance from the piece's first knot.
    using Cubic = std::array<double, 4>;

    void addSmoothPart(std::span<const double> x, std::span<const double> y);
    int pieceAt(double x) const;
    double valueOn(int piece, double x) const;

    std::vector<double> knots_;
    std::vector<Cubic> pieces_;
    double before_;
    double after_;
};

} // namespace retort
