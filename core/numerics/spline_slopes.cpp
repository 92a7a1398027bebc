#include "numerics/spline_slopes.h"

#include "support/basics.h"

#include <array>
#include <cmath>
#include <optional>

namespace retort {
namespace {

/// After so many solutions, the slopes that still fail are replaced without another.
constexpr int mostSlopeSolutions = 10;

/// Points resolve a curve if, over a stencil of up to 8 and no fewer than 6 of them, the fourth differences are below
/// this share of the second. A sine needs 45 points a period for that.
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
        std::vector<double> slopes = solveFree();
        for (int round = 1; fixFailing(slopes); ++round) {
            slopes = round < mostSlopeSolutions ? solveFree() : slopes;
        }
        return slopes;
    }

private:
    /// That of the parabola through the first or the last three points.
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
            const double chord = chord_[outer];
            const double slope = parabolaSlopeAtEnd(outer, knot == 0 ? 1 : last_ - 2);
            return std::clamp(slope, std::min(0.0, 3 * chord), std::max(0.0, 3 * chord));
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

    /// False if no slope fails.
    bool fixFailing(std::vector<double>& slopes) {
        bool hasFixed = false;
        for (int piece = 0; piece < last_; ++piece) {
            for (const int knot : {piece, piece + 1}) {
                if (!fixed_[knot] && !isMonotoneSlope(slopes[knot], chord_[piece]) &&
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

std::vector<double> shapePreservingSlopes(std::span<const double> x, std::span<const double> y) {
    if (x.size() < 3) {
        std::vector<double> slopes(x.size(), x.size() < 2 ? 0 : (y[1] - y[0]) / (x[1] - x[0]));
        return slopes;
    }
    return SlopeProblem(x, y).solve();
}

bool isMonotoneSlope(double slope, double chord) {
    return std::min(0.0, 3 * chord) <= slope && slope <= std::max(0.0, 3 * chord);
}

} // namespace retort
