#include "data/sentinels.h"

#include <array>
#include <cmath>

namespace retort {
namespace {

constexpr std::size_t mostSentinels = 5;

bool isCustomarySentinel(double value) {
    constexpr std::array customary{-99.0,   -99.9,    -99.99,   -200.0,    -999.0,   -999.25,  -999.9, -999.99, -9999.0,
                                   -9999.9, -9999.99, -99999.0, -999999.0, -32767.0, -32768.0, 999.0,  999.9,   999.99,
                                   9999.0,  9999.9,   9999.99,  99999.0,   999999.0, 32767.0,  65535.0};
    // Besides these, 1e30 and 1e99 are the overflow values of instruments, and 1e37 to 3.4e38 those of netCDF and of
    // single precision.
    const double size = std::abs(value);
    return std::ranges::find(customary, value) != customary.end() || size == 1e30 ||
           (size > 9.9e36 && size < 3.41e38) || (size >= 1e99 && std::isfinite(size));
}

/// Whether the value lies beyond all the others of a column, and too far from them to be one of them.
bool standsApart(double value, const Numbers& values) {
    Range others = emptyRange;
    long count = 0;
    for (const double other : values) {
        count += other == value ? 1 : 0;
        if (!std::isnan(other) && (std::abs(other) < std::abs(value) || !isCustomarySentinel(other)) &&
            other != value) {
            others = others.unitedWith({other, other});
        }
    }
    const double gap = value < 0 ? others.low - value : value - others.high;
    const bool isFar = gap > 0.2 * std::abs(value) && others.width() > 0 && gap > 3 * others.width();
    // Two sentinels need more evidence: a set point may well be -200, and the only large flow in a short table 999.
    if (value == -200) {
        return isFar || (others.low >= 0 && others.high > 0);
    }
    const bool isChance = value > 0 && value < 1000 && (others.low > others.high || (count == 1 && values.size() < 20));
    return !isChance && (isFar || gap > 0.5 * std::abs(value));
}

std::optional<double> outermostSentinel(const Numbers& values) {
    const Range extent = extentOf(values);
    for (const double extreme : {std::min(extent.low, 0.0), std::max(extent.high, 0.0)}) {
        if (isCustomarySentinel(extreme) && standsApart(extreme, values)) {
            return extreme;
        }
    }
    return std::nullopt;
}

} // namespace

std::set<double> sentinelsOf(const Numbers& column) {
    std::set<double> found;
    std::optional<double> sentinel = outermostSentinel(column);
    // Removing the outermost sentinel may reveal another, as -9999 hides -999.
    for (Numbers rest = sentinel ? column : Numbers(); sentinel && found.size() < mostSentinels;
         sentinel = outermostSentinel(rest)) {
        found.insert(*sentinel);
        std::ranges::replace(rest, *sentinel, notANumber);
    }
    return found;
}

} // namespace retort
