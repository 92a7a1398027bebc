#include "estimation/observations.h"

#include "support/basics.h"
#include "support/median.h"

#include <array>
#include <numeric>

namespace retort {
namespace {

constexpr int fewestForNoise = 12;
/// The standard deviation of a normal distribution over its median absolute deviation.
constexpr double deviationsInMedian = 1.4826;

/// The quantisation noise. Readings that often repeat are rounded, and their smallest step is the resolution.
double quantisationOf(const std::vector<double>& values) {
    int repeats = 0;
    double step = infinity;
    for (int k = 1; k < sizeOf(values); ++k) {
        repeats += values[k] == values[k - 1] ? 1 : 0;
        step = values[k] == values[k - 1] ? step : std::min(step, std::abs(values[k] - values[k - 1]));
    }
    return 5 * repeats > sizeOf(values) && step < infinity ? step / std::sqrt(12) : 0;
}

} // namespace

std::pair<std::vector<double>, std::vector<double>> ObservationLog::readingsOf(int sensor) const {
    std::pair<std::vector<double>, std::vector<double>> readings;
    for (const Observation& one : observations) {
        if (one.sensor == sensor) {
            readings.first.push_back(times[one.row]);
            readings.second.push_back(one.value);
        }
    }
    return readings;
}

ObservationLog ObservationLog::firstRows(int count) const {
    return {{times.begin(), times.begin() + std::min(count, sizeOf(times))},
            {observations.begin(), std::ranges::lower_bound(observations, count, {}, &Observation::row)},
            spacings};
}

void ObservationLog::finish(int sensorCount) {
    const auto placeOf = [](const Observation& one) { return std::pair(one.row, one.sensor); };
    std::ranges::sort(observations, {}, placeOf);
    std::vector<Observation> merged;
    int repeats = 0;
    for (const Observation& one : observations) {
        if (merged.empty() || placeOf(merged.back()) != placeOf(one)) {
            merged.push_back(one);
            repeats = 1;
        } else {
            merged.back().value += (one.value - merged.back().value) / ++repeats;
            merged.back().knownAt = std::max(merged.back().knownAt, one.knownAt);
        }
    }
    observations = std::move(merged);
    spacings.resize(sensorCount);
    for (int sensor = 0; sensor < sensorCount; ++sensor) {
        std::vector<double> steps = readingsOf(sensor).first;
        std::adjacent_difference(steps.begin(), steps.end(), steps.begin());
        spacings[sensor] = sizeOf(steps) < 2 ? duration() : upperMedianOf({steps.begin() + 1, steps.end()});
    }
}

double noiseDeviationOf(const ObservationLog& log, int sensor) {
    const auto [times, values] = log.readingsOf(sensor);
    if (sizeOf(times) < fewestForNoise) {
        return notANumber;
    }
    std::vector<double> residuals(times.size() - 4);
    for (int k = 2; k + 2 < sizeOf(times); ++k) {
        const std::array neighbours{k - 2, k - 1, k + 1, k + 2};
        double residual = 0;
        double variance = 1;
        for (const int i : neighbours) {
            double weight = 1;
            for (const int j : neighbours) {
                weight *= i == j ? 1 : (times[k] - times[j]) / (times[i] - times[j]);
            }
            residual += weight * (values[k] - values[i]);
            variance += weight * weight;
        }
        residuals[k - 2] = std::abs(residual) / std::sqrt(variance);
    }
    return std::max(deviationsInMedian * upperMedianOf(residuals), quantisationOf(values));
}

} // namespace retort
