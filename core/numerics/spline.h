#pragma once

#include "numerics/interval.h"

#include <array>
#include <span>
#include <vector>

namespace retort {

/// A shape-preserving cubic spline: it is monotone between neighbouring points, and equals the not-a-knot spline where
/// that is monotone. Only points that closely trace a smooth curve allow an extremum between them. Beyond the points it
/// keeps its end values.
class Spline {
public:
    /// `x` must not decrease, and needs at least two different values. A point that is given twice is a corner.
    Spline(std::span<const double> x, std::span<const double> y);

    double operator()(double x) const;
    Interval operator()(Interval x) const;

    Spline derivative() const;

    /// The knots, ascending, at which it starts or stops rising or falling.
    std::vector<double> turningKnots() const;

private:
    /// The coefficients of the powers of the distance from the piece's first knot.
    using Cubic = std::array<double, 4>;

    void addSmoothPart(std::span<const double> x, std::span<const double> y);
    int pieceAt(double x) const;
    double valueOn(int piece, double x) const;

    std::vector<double> knots_;
    std::vector<Cubic> pieces_;
    std::vector<Interval> limits_; ///< The range of each monotone piece, so that rounding cannot take it below zero.
    double before_;
    double after_;
};

} // namespace retort
