#include "numerics/spline.h"

#include "numerics/spline_slopes.h"
#include "support/basics.h"

#include <compare>

namespace retort {

Spline::Spline(std::span<const double> x, std::span<const double> y)
    : knots_{x.front()}, before_(y.front()), after_(y.back()) {
    for (int first = 0, end = 1; end <= sizeOf(x); ++end) {
        if (end == sizeOf(x) || x[end] == x[end - 1]) {
            addSmoothPart(x.subspan(first, end - first), y.subspan(first, end - first));
            first = end;
        }
    }
}

void Spline::addSmoothPart(std::span<const double> x, std::span<const double> y) {
    const std::vector<double> slopes = shapePreservingSlopes(x, y);
    for (int i = 0; i + 1 < sizeOf(x); ++i) {
        const double width = x[i + 1] - x[i];
        const double chord = (y[i + 1] - y[i]) / width;
        const double excess = (slopes[i] + slopes[i + 1] - 2 * chord) / width;
        pieces_.push_back({y[i], slopes[i], (chord - slopes[i]) / width - excess, excess / width});
        knots_.push_back(x[i + 1]);
        const bool isMonotone = isMonotoneSlope(slopes[i], chord) && isMonotoneSlope(slopes[i + 1], chord);
        limits_.push_back(isMonotone ? Interval(std::min(y[i], y[i + 1]), std::max(y[i], y[i + 1]))
                                     : Interval::everything());
    }
}

int Spline::pieceAt(double x) const {
    return std::clamp(static_cast<int>(std::ranges::upper_bound(knots_, x) - knots_.begin()) - 1, 0,
                      sizeOf(pieces_) - 1);
}

double Spline::valueOn(int piece, double x) const {
    const Cubic& cubic = pieces_[piece];
    const double s = x - knots_[piece];
    return std::clamp(cubic[0] + s * (cubic[1] + s * (cubic[2] + s * cubic[3])), limits_[piece].low,
                      limits_[piece].high);
}

double Spline::operator()(double x) const {
    if (x < knots_.front() || x > knots_.back()) {
        return x < knots_.front() ? before_ : after_;
    }
    return valueOn(pieceAt(x), x);
}

Interval Spline::operator()(Interval x) const {
    if (x.isUndefined()) {
        return x;
    }
    Interval values = hull(Interval((*this)(x.low)), Interval((*this)(x.high)));
    for (int piece = pieceAt(x.low), last = pieceAt(x.high); piece <= last; ++piece) {
        const Range part{std::max(x.low, knots_[piece]), std::min(x.high, knots_[piece + 1])};
        const Cubic& cubic = pieces_[piece];
        // The two zeros of the slope, in the form that does not cancel.
        const double root =
            -(cubic[2] + std::copysign(std::sqrt(cubic[2] * cubic[2] - 3 * cubic[3] * cubic[1]), cubic[2]));
        for (const double at :
             {part.low, part.high, knots_[piece] + root / (3 * cubic[3]), knots_[piece] + cubic[1] / root}) {
            values = part.contains(at) ? hull(values, Interval(valueOn(piece, at))) : values;
        }
    }
    return values;
}

Spline Spline::derivative() const {
    Spline slope = *this;
    slope.before_ = slope.after_ = 0;
    std::ranges::fill(slope.limits_, Interval::everything());
    for (Cubic& cubic : slope.pieces_) {
        cubic = {cubic[1], 2 * cubic[2], 3 * cubic[3], 0};
    }
    return slope;
}

std::vector<double> Spline::turningKnots() const {
    std::vector<double> turning;
    std::partial_ordering before = std::partial_ordering::equivalent;
    for (int i = 0; i < sizeOf(knots_); ++i) {
        const double next = knots_[std::min(i + 1, sizeOf(pieces_))];
        const std::partial_ordering after = (*this)(next) <=> (*this)(knots_[i]);
        if (after != before) {
            turning.push_back(knots_[i]);
        }
        before = after;
    }
    return turning;
}

} // namespace retort
