#pragma once

#include <span>
#include <vector>

namespace retort {

/// The slopes at the knots of a cubic spline that keeps the shape of the points; `x` rises.
///
/// They are those of the not-a-knot spline, except at knots where it might not be monotone between two points. There
/// the slope is the weighted harmonic mean of the chords (Fritsch and Butland 1984), and the other slopes are solved
/// for again, so the second derivative jumps at those knots only. Where the points resolve a smooth curve, the spline
/// is left to turn between them.
std::vector<double> shapePreservingSlopes(std::span<const double> x, std::span<const double> y);

/// A cubic is monotone if both its end slopes are between 0 and 3 times that of its chord (Fritsch and Carlson 1980).
bool isMonotoneSlope(double slope, double chord);

} // namespace retort
