#include "data/steadiness.h"

#include "data/statistics.h"

#include <cmath>
#include <numbers>
#include <numeric>

namespace retort {

double scatterOf(const Numbers& readings) {
    const Statistics statistics = statisticsOf(readings);
    return statistics.mad > 0 || statistics.minimum == statistics.maximum ? statistics.mad : statistics.sd;
}

double noiseOf(const Numbers& readings) {
    Numbers differences(readings.size());
    std::adjacent_difference(readings.begin(), readings.end(), differences.begin());
    return readings.size() < 3 ? notANumber
                               : scatterOf({differences.begin() + 1, differences.end()}) / std::numbers::sqrt2;
}

Steadiness steadinessOf(const Numbers& readings) {
    const std::ptrdiff_t count = std::ssize(readings);
    if (count < fewestForSteadiness) {
        return {};
    }
    Range medians = emptyRange;
    Numbers deviations;
    for (const int third : {0, 1, 2}) {
        Numbers part(readings.begin() + third * count / 3, readings.begin() + (third + 1) * count / 3);
        const double median = quantileOf(part, 0.5);
        medians = medians.unitedWith({median, median});
        std::ranges::transform(part, std::back_inserter(deviations), [median](double value) { return value - median; });
    }
    // The variance of a median is pi/2 times that of a mean.
    const double errorOfDifference = std::sqrt(3 * std::numbers::pi / static_cast<double>(count));
    const double scatter = std::max(scatterOf(deviations), noiseOf(readings));
    return {medians.width(), scatter * std::max(1.0, 4 * errorOfDifference)};
}

} // namespace retort
