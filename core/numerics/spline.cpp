#include "numerics/spline.h"

#include "support/basics.h"

namespace retort {
namespace {

/// The slope at each knot, from the widths and the chords' slopes of the pieces.
std::vector<double> slopesOf(const std::vector<double>& width, const std::vector<double>& chord) {
    const int last = sizeOf(width);
    if (last <= 2) {
        const double bend = (chord.back() - chord.front()) / (width.front() + width.back());
        std::vector<double> slopes{chord.front() - bend * width.front(), chord.front() + bend * width.front(),
                                   chord.back() + bend * width.back()};
        slopes.resize(last + 1);
        return slopes;
    }
    const auto atEnd = [&](int outer, int inner) {
        const double both = width[outer] + width[inner];
        return ((width[outer] + 2 * both) * width[inner] * chord[outer] + width[outer] * width[outer] * chord[inner]) /
               both;
    };
    std::vector<double> diagonal{width[1]};
    std::vector<double> above{width[0] + width[1]};
    std::vector<double> slopes{atEnd(0, 1)};
    for (int i = 1; i <= last; ++i) {
        const bool isLast = i == last;
        const double factor = (isLast ? width[i - 1] + width[i - 2] : width[i]) / diagonal.back();
        diagonal.push_back((isLast ? width[i - 2] : 2 * (width[i - 1] + width[i])) - factor * above.back());
        above.push_back(width[i - 1]);
        slopes.push_back((isLast ? atEnd(i - 1, i - 2) : 3 * (width[i] * chord[i - 1] + width[i - 1] * chord[i])) -
                         factor * slopes.back());
    }
    for (int i = last; i >= 0; --i) {
        slopes[i] = (slopes[i] - (i == last ? 0 : above[i] * slopes[i + 1])) / diagonal[i];
    }
    return slopes;
}

} // namespace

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
    std::vector<double> width;
    std::vector<double> chord;
    for (int i = 1; i < sizeOf(x); ++i) {
        width.push_back(x[i] - x[i - 1]);
        chord.push_back((y[i] - y[i - 1]) / width.back());
    }
    const std::vector<double> slopes = width.empty() ? width : slopesOf(width, chord);
    for (int i = 0; i < sizeOf(width); ++i) {
        const double excess = (slopes[i] + slopes[i + 1] - 2 * chord[i]) / width[i];
        pieces_.push_back({y[i], slopes[i], (chord[i] - slopes[i]) / width[i] - excess, excess / width[i]});
        knots_.push_back(x[i + 1]);
    }
}

int Spline::pieceAt(double x) const {
    return std::clamp(static_cast<int>(std::ranges::upper_bound(knots_, x) - knots_.begin()) - 1, 0,
                      sizeOf(pieces_) - 1);
}

double Spline::valueOn(int piece, double x) const {
    const Cubic& cubic = pieces_[piece];
    const double s = x - knots_[piece];
    return cubic[0] + s * (cubic[1] + s * (cubic[2] + s * cubic[3]));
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
    for (Cubic& cubic : slope.pieces_) {
        cubic = {cubic[1], 2 * cubic[2], 3 * cubic[3], 0};
    }
    return slope;
}

} // namespace retort
