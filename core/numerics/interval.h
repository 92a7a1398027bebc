#pragma once

#include "support/basics.h"

#include <cmath>

namespace retort {

/// Encloses the values an expression takes over a box of inputs. Bounds are rounded to nearest, like the point values
/// they enclose; a user that needs the exact real range adds its own slack. NaN bounds mean "defined nowhere".
struct Interval {
    double low = 0;
    double high = 0;

    Interval() = default;
    explicit Interval(double point) : low(point), high(point) {}
    Interval(double from, double to) : low(from), high(to) {}

    static Interval everything() { return {-infinity, infinity}; }
    static Interval undefined() { return Interval(notANumber); }

    bool isUndefined() const { return std::isnan(low); }
    bool isPoint() const { return low == high; }
    bool contains(double value) const { return low <= value && value <= high; }
    double width() const { return high - low; }
    double middle() const { return 0.5 * low + 0.5 * high; }
    double magnitude() const { return std::max(std::abs(low), std::abs(high)); }
};

Interval operator+(Interval a, Interval b);
Interval operator-(Interval a, Interval b);
Interval operator-(Interval a);
Interval operator*(Interval a, Interval b);
Interval operator/(Interval a, Interval b);

/// The smallest interval that holds what is defined of both.
Interval hull(Interval a, Interval b);
Interval absolute(Interval a);
Interval power(Interval base, Interval exponent);

/// base^exponent. The cubes and fourth powers of rate laws are quicker as products.
inline double raised(double base, double exponent) {
    if (exponent == 3 || exponent == 4) {
        return base * base * (exponent == 3 ? base : base * base);
    }
    return std::pow(base, exponent);
}

} // namespace retort
