#pragma once

#include "numerics/lanes.h"

#include <algorithm>
#include <cmath>
#include <type_traits>

// Overloads with which one template can compute on a double and on Lanes alike.
namespace retort {

template <class Value>
inline constexpr int lanesIn = std::is_same_v<Value, Lanes> ? laneCount : 1;

inline Lanes operator+(const Lanes& a, const Lanes& b) {
    return {a.each + b.each};
}

inline Lanes operator-(const Lanes& a, const Lanes& b) {
    return {a.each - b.each};
}

inline Lanes operator*(const Lanes& a, const Lanes& b) {
    return {a.each * b.each};
}

inline Lanes operator/(const Lanes& a, const Lanes& b) {
    return {a.each / b.each};
}

inline Lanes operator*(double a, const Lanes& b) {
    return {a * b.each};
}

inline Lanes operator/(double a, const Lanes& b) {
    return {a / b.each};
}

inline double laneOf(double value, int /*lane*/) {
    return value;
}

inline double laneOf(const Lanes& values, int lane) {
    return values.each[lane];
}

inline void setLane(double& value, int /*lane*/, double to) {
    value = to;
}

inline void setLane(Lanes& values, int lane, double to) {
    values.each[lane] = to;
}

inline double greaterOf(double a, double b) {
    return a < b ? b : a;
}

inline Lanes greaterOf(const Lanes& a, const Lanes& b) {
    return {a.each < b.each ? b.each : a.each};
}

inline double magnitudeOf(double value) {
    return std::abs(value);
}

inline Lanes magnitudeOf(const Lanes& values) {
    return greaterOf(values, {-values.each});
}

inline double finiteOrZero(double value) {
    return std::isfinite(value) ? value : 0;
}

inline Lanes finiteOrZero(const Lanes& values) {
    return {0 * values.each == 0 ? values.each : Lanes().each};
}

inline bool isZeroThroughout(double value) {
    return value == 0;
}

inline bool isZeroThroughout(const Lanes& values) {
    static_assert(laneCount == 4);
    const auto differs = values.each != 0;
    return (differs[0] | differs[1] | differs[2] | differs[3]) == 0;
}

} // namespace retort
