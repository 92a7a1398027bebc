#include "numerics/spline.h"

#include <compare>
#include <optional>

namespace retort {
namespace {

/// After this many solutions, slopes that still break monotonicity are replaced without solving again.
constexpr int maxSlopeSolutions = 10;

/// Points resolve a curve if, over a stencil of 6 to 8 of them, the fourth differences are below this fraction of the
/// second differences. A sine needs 45 points a period for that.
constexpr double resolvedDifferenceRatio = 0.02;
constexpr int widestStencil = 8;
constexpr int narrowestStencil = 6;

/// One equation below * s[i-1] + diagonal * s[i] + above * s[i+1] = right.
struct SlopeEquation {
    double below = 0;
    double diagonal = 1;
    double above = 0;
    double right = 0;
};

/// A cubic is monotone if both its end slopes are between 0 and 3 times that of its chord (Fritsch and Carlson 1980).
Range monotoneSlopes(double chord) {
    return {std::min(0.0, 3 * chord), std::max(0.0, 3 * chord)};
}

/// Finds the slopes at the knots of a cubic spline that keeps the shape of the points; `x` rises.
///
/// They are those of the not-a-knot spline, except at knots where it might not be monotone between two points. There
/// the slope is the weighted harmonic mean of the chords (Fritsch and Butland 1984), and the other slopes are solved
/// for again, so the second derivative jumps at those knots only. Where the points resolve a smooth curve, the spline
/// may have an extremum between them.
class SlopeProblem {
public:
    SlopeProblem(std::span<const double> x, std::span<const double> y)
        : x_(x), y_(y), last_(sizeOf(x) - 1), fixed_(x.size()) {
        for (int i = 0; i < last_; ++i) {
            width_.push_back(x[i + 1] - x[i]);
            chord_.push_back((y[i + 1] - y[i]) / width_.back());
        }
        const auto [lowest, highest] = std::ranges::minmax(y);
        signs_ = {lowest < 0 ? -infinity : 0, highest > 0 ? infinity : 0};
    }

    std::vector<double> solve() {
        if (last_ == 1) {
            return {chord_[0], chord_[0]};
        }
        std::vector<double> slopes = solveFree();
        for (int round = 1; fixFailing(slopes); ++round) {
            slopes = round < maxSlopeSolutions ? solveFree() : slopes;
        }
        return slopes;
    }

private:
    /// The end slope of the parabola through the first or the last three points.
    double parabolaSlopeAtEnd(int outer, int inner) const {
        return chord_[outer] + (chord_[outer] - chord_[inner]) * width_[outer] / (width_[outer] + width_[inner]);
    }

    SlopeEquation equationAtEnd(int knot) const {
        const int outer = knot == 0 ? 0 : last_ - 1;
        const int inner = knot == 0 ? 1 : last_ - 2;
        // The end piece is a parabola if its neighbour cannot share its cubic.
        double own = 1;
        double other = 1;
        double right = 2 * chord_[outer];
        if (last_ > 2 && !fixed_[knot == 0 ? 1 : last_ - 1]) {
            other = width_[outer] + width_[inner];
            own = width_[inner];
            right =
                ((width_[outer] + 2 * other) * own * chord_[outer] + width_[outer] * width_[outer] * chord_[inner]) /
                other;
        }
        return {knot == 0 ? 0 : other, own, knot == 0 ? other : 0, right};
    }

    SlopeEquation equationAt(int knot) const {
        if (fixed_[knot]) {
            return {.right = *fixed_[knot]};
        }
        if (knot == 0 || knot == last_) {
            return equationAtEnd(knot);
        }
        const double before = width_[knot - 1];
        const double after = width_[knot];
        return {after, 2 * (before + after), before, 3 * (after * chord_[knot - 1] + before * chord_[knot])};
    }

    std::vector<double> solveFree() const {
        std::vector<SlopeEquation> rows{equationAt(0)};
        for (int i = 1; i <= last_; ++i) {
            SlopeEquation row = equationAt(i);
            const double factor = row.below / rows.back().diagonal;
            row.diagonal -= factor * rows.back().above;
            row.right -= factor * rows.back().right;
            rows.push_back(row);
        }
        std::vector<double> slopes(rows.size());
        for (int i = last_; i >= 0; --i) {
            slopes[i] = (rows[i].right - (i == last_ ? 0 : rows[i].above * slopes[i + 1])) / rows[i].diagonal;
        }
        return slopes;
    }

    double monotoneSlopeAt(int knot) const {
        if (knot == 0 || knot == last_) {
            const int outer = knot == 0 ? 0 : last_ - 1;
            const Range allowed = monotoneSlopes(chord_[outer]);
            return std::clamp(parabolaSlopeAtEnd(outer, knot == 0 ? 1 : last_ - 2), allowed.low, allowed.high);
        }
        const double before = chord_[knot - 1];
        const double after = chord_[knot];
        if (before == 0 || after == 0 || (before < 0) != (after < 0)) {
            return 0;
        }
        const double weight = (2 * width_[knot] + width_[knot - 1]) / (3 * (width_[knot] + width_[knot - 1]));
        return 1 / (weight / before + (1 - weight) / after);
    }

    bool isResolved(int piece) const {
        const int count = std::min(widestStencil, last_ + 1);
        const int first = std::clamp(piece + 1 - count / 2, 0, last_ + 1 - count);
        std::vector<double> divided(y_.begin() + first, y_.begin() + first + count);
        std::array<double, 5> greatest{};
        for (int order = 1; order <= 4; ++order) {
            for (int i = 0; i + order < count; ++i) {
                divided[i] = (divided[i + 1] - divided[i]) / (x_[first + i + order] - x_[first + i]);
                greatest.at(order) = std::max(greatest.at(order), std::abs(divided[i]));
            }
        }
        // The difference of order k is k! h^k times the divided one.
        const double spacing = std::max(width_[piece], (x_[first + count - 1] - x_[first]) / (count - 1));
        return count >= narrowestStencil &&
               12 * spacing * spacing * greatest[4] < resolvedDifferenceRatio * greatest[2];
    }

    /// Points that all have one sign may be flows or concentrations. A cubic lies within its Bezier control points.
    bool keepsSign(int piece, const std::vector<double>& slopes) const {
        const double third = width_[piece] / 3;
        return signs_.contains(y_[piece] + third * slopes[piece]) &&
               signs_.contains(y_[piece + 1] - third * slopes[piece + 1]);
    }

    /// Fixes each slope that breaks monotonicity at a monotone value. False if there is none.
    bool fixFailing(std::vector<double>& slopes) {
        bool hasFixed = false;
        for (int piece = 0; piece < last_; ++piece) {
            for (const int knot : {piece, piece + 1}) {
                if (!fixed_[knot] && !monotoneSlopes(chord_[piece]).contains(slopes[knot]) &&
                    !(isResolved(piece) && keepsSign(piece, slopes))) {
                    slopes[knot] = fixed_[knot].emplace(monotoneSlopeAt(knot));
                    hasFixed = true;
                }
            }
        }
        return hasFixed;
    }

    std::span<const double> x_;
    std::span<const double> y_;
    int last_;
    std::vector<double> width_;
    std::vector<double> chord_;
    std::vector<std::optional<double>> fixed_;
    Range signs_;
};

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
    const std::vector<double> slopes = x.size() < 2 ? std::vector<double>() : SlopeProblem(x, y).solve();
    for (int i = 0; i + 1 < sizeOf(x); ++i) {
        const double width = x[i + 1] - x[i];
        const double chord = (y[i + 1] - y[i]) / width;
        const double excess = (slopes[i] + slopes[i + 1] - 2 * chord) / width;
        pieces_.push_back({y[i], slopes[i], (chord - slopes[i]) / width - excess, excess / width});
        knots_.push_back(x[i + 1]);
        const bool isMonotone =
            monotoneSlopes(chord).contains(slopes[i]) && monotoneSlopes(chord).contains(slopes[i + 1]);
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
