#pragma once

#include "numerics/interval.h"

#include <array>
#include <span>
#include <vector>

namespace retort {

/// A cubic spline through some points that keeps their shape: between two of them it is monotone. It is the not-a-knot
/// spline wherever that is so. Only points that trace a smooth curve closely can place an extremum between them. Beyond
/// the points it keeps its end values.
class Spline {
public:
    /// `x` does not fall, and holds two different values at least. A point that is given twice is a corner.
    Spline(std::span<const double> x, std::span<const double> y);

    double operator()(double x) const;
    Interval operator()(Interval x) const;

    Spline derivative() const;

    /// The knots, ascending, at which it starts or stops rising or falling.
    std::vector<double> turningKnots() const;

private:
    /// In powers of the distance from the piece's first knot.
    using Cubic = std::array<double, 4>;

    void addSmoothPart(std::span<const double> x, std::span<const double> y);
    int pieceAt(double x) const;
    double valueOn(int piece, double x) const;

    std::vector<double> knots_;
    std::vector<Cubic> pieces_;
    std::vector<Interval> limits_; ///< Of each monotone piece, so that not even rounding takes it below a zero.
    double before_;
    double after_;
};

} // namespace retort
