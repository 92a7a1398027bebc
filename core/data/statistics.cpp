#include "data/statistics.h"

#include <cmath>

namespace retort {
namespace {

constexpr double madToSd = 1.4826;
constexpr double fewestBins = 8;
constexpr double mostBins = 80;

int dropMissing(Numbers& values) {
    return static_cast<int>(std::erase_if(values, [](double value) { return std::isnan(value); }));
}

/// Sets the mean and the sd. Long double keeps the square of any double finite, and summing about the first value gives
/// a constant column an sd of exactly 0.
void addMoments(const Numbers& values, Statistics& statistics) {
    const long double origin = values.front();
    long double sum = 0;
    for (const double value : values) {
        sum += value - origin;
    }
    const long double mean = origin + sum / statistics.count;
    long double squares = 0;
    for (const double value : values) {
        squares += (value - mean) * (value - mean);
    }
    statistics.mean = static_cast<double>(mean);
    statistics.sd =
        statistics.count > 1 ? static_cast<double>(std::sqrt(squares / (statistics.count - 1))) : notANumber;
}

double roundWidth(double wanted) {
    const double decade = std::pow(10.0, std::floor(std::log10(wanted)));
    for (const double multiple : {1.0, 2.0, 2.5, 5.0}) {
        if (multiple * decade >= wanted) {
            return multiple * decade;
        }
    }
    return 10 * decade;
}

} // namespace

double quantileOf(Numbers& values, double share) {
    if (values.empty()) {
        return notANumber;
    }
    const double position = share * (sizeOf(values) - 1);
    const auto below = values.begin() + static_cast<int>(position);
    std::nth_element(values.begin(), below, values.end());
    const double beyond = position - std::floor(position);
    return beyond == 0 ? *below : std::lerp(*below, *std::min_element(below + 1, values.end()), beyond);
}

Statistics statisticsOf(Numbers values) {
    Statistics statistics;
    statistics.missing = dropMissing(values);
    statistics.count = sizeOf(values);
    if (values.empty()) {
        return statistics;
    }
    addMoments(values, statistics);
    statistics.minimum = std::ranges::min(values);
    statistics.maximum = std::ranges::max(values);
    statistics.median = quantileOf(values, 0.5);
    statistics.lowerQuartile = quantileOf(values, 0.25);
    statistics.upperQuartile = quantileOf(values, 0.75);
    for (double& value : values) {
        value = std::abs(value - statistics.median);
    }
    statistics.mad = madToSd * quantileOf(values, 0.5);
    if (statistics.mad > 0) {
        statistics.outliers = static_cast<double>(std::ranges::count_if(
            values, [&](double distance) { return distance > outlierDistance * statistics.mad; }));
    }
    return statistics;
}

Histogram histogramOf(Numbers values) {
    dropMissing(values);
    if (values.empty()) {
        return {};
    }
    const auto [least, greatest] = std::ranges::minmax(values);
    const double span = greatest - least;
    if (!std::isnormal(span) || span <= 1e-12 * std::abs(least)) {
        const double width = std::isnormal(least) ? roundWidth(0.01 * std::abs(least)) : 1;
        return {least - width / 2, width, {static_cast<double>(values.size())}};
    }
    const double spread = quantileOf(values, 0.75) - quantileOf(values, 0.25);
    const double width =
        roundWidth(std::clamp(2 * spread / std::cbrt(sizeOf(values)), span / mostBins, span / fewestBins));
    // Rounded readings often lie exactly on an edge; the small addition keeps them from falling into the bin below.
    const auto binOf = [width](double value) { return std::floor(value / width + 1e-9); };
    Histogram histogram{binOf(least) * width, width, Numbers(static_cast<int>(binOf(greatest) - binOf(least)) + 1)};
    for (const double value : values) {
        ++histogram.counts[static_cast<int>(binOf(value) - binOf(least))];
    }
    return histogram;
}

} // namespace retort
