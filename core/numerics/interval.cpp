#include "numerics/interval.h"

namespace retort {
namespace {

/// An infinite bound stands for large finite values, so zero times it is zero.
double boundProduct(double a, double b) {
    return a == 0 || b == 0 ? 0 : a * b;
}

Interval spanning(double a, double b, double c, double d) {
    if (std::isnan(a) || std::isnan(b) || std::isnan(c) || std::isnan(d)) {
        return Interval::everything();
    }
    return {std::min({a, b, c, d}), std::max({a, b, c, d})};
}

Interval powerOfNonNegative(Interval base, Interval exponent) {
    return spanning(raised(base.low, exponent.low), raised(base.low, exponent.high), raised(base.high, exponent.low),
                    raised(base.high, exponent.high));
}

} // namespace

Interval operator+(Interval a, Interval b) {
    if (a.isUndefined() || b.isUndefined()) {
        return Interval::undefined();
    }
    const Interval sum(a.low + b.low, a.high + b.high);
    return std::isnan(sum.low) || std::isnan(sum.high) ? Interval::everything() : sum;
}

Interval operator-(Interval a) {
    return {-a.high, -a.low};
}

Interval operator-(Interval a, Interval b) {
    return a + (-b);
}

Interval operator*(Interval a, Interval b) {
    if (a.isUndefined() || b.isUndefined()) {
        return Interval::undefined();
    }
    return spanning(boundProduct(a.low, b.low), boundProduct(a.low, b.high), boundProduct(a.high, b.low),
                    boundProduct(a.high, b.high));
}

Interval operator/(Interval a, Interval b) {
    if (a.isUndefined() || b.isUndefined()) {
        return Interval::undefined();
    }
    if (!b.contains(0)) {
        return spanning(a.low / b.low, a.low / b.high, a.high / b.low, a.high / b.high);
    }
    if (b.low == 0 && b.high > 0) {
        return a * Interval(1 / b.high, infinity);
    }
    if (b.high == 0 && b.low < 0) {
        return a * Interval(-infinity, 1 / b.low);
    }
    return Interval::everything();
}

Interval hull(Interval a, Interval b) {
    return {std::fmin(a.low, b.low), std::fmax(a.high, b.high)};
}

Interval absolute(Interval a) {
    if (a.contains(0)) {
        return {0, a.magnitude()};
    }
    return a.high < 0 ? -a : a;
}

Interval power(Interval base, Interval exponent) {
    if (base.isUndefined() || exponent.isUndefined()) {
        return Interval::undefined();
    }
    const Interval positivePart =
        base.high < 0 ? Interval::undefined() : powerOfNonNegative({std::max(0.0, base.low), base.high}, exponent);
    // A negative base has a power only where the exponent is whole.
    if (base.low >= 0 || std::floor(exponent.high) < exponent.low) {
        return positivePart;
    }
    const Interval mirrored = powerOfNonNegative({std::max(0.0, -base.high), -base.low}, exponent);
    if (!exponent.isPoint()) {
        return hull(positivePart, hull(mirrored, -mirrored));
    }
    return hull(positivePart, std::fmod(exponent.low, 2) == 0 ? mirrored : -mirrored);
}

} // namespace retort
