#include "estimation/consistency.h"

#include "numerics/distributions.h"

namespace retort {
namespace {

constexpr double risk = 0.01;
constexpr int fewestTested = 5;
constexpr int mostLags = 10;
/// With fewer, the test of whiteness raises false alarms.
constexpr int readingsForEachLag = 15;

InnovationVerdict verdictOf(const InnovationTest& test) {
    if (test.meanSquare > test.meanSquareLimits.high) {
        return InnovationVerdict::TooLarge;
    }
    if (std::abs(test.mean) * std::sqrt(test.count) > normalQuantile(1 - risk / 2)) {
        return InnovationVerdict::Biased;
    }
    if (test.meanSquare < test.meanSquareLimits.low) {
        return InnovationVerdict::TooSmall;
    }
    return test.portmanteau > test.portmanteauLimit ? InnovationVerdict::Correlated : InnovationVerdict::Consistent;
}

} // namespace

int firstSettledRow(const ObservationLog& log) {
    return static_cast<int>(settlingShare * sizeOf(log.times));
}

std::vector<Innovation> settledInnovations(const ObservationLog& log, const Estimation& estimation, int sensor) {
    std::vector<Innovation> settled;
    for (int i = 0; i < sizeOf(log.observations); ++i) {
        const Observation& one = log.observations[i];
        if (one.sensor == sensor && one.row >= firstSettledRow(log) && !std::isnan(estimation.innovations[i].value)) {
            settled.push_back(estimation.innovations[i]);
        }
    }
    return settled;
}

InnovationTest testInnovations(const ObservationLog& log, const Estimation& estimation, int sensor) {
    const std::vector<Innovation> settled = settledInnovations(log, estimation, sensor);
    InnovationTest test{.count = sizeOf(settled)};
    if (test.count < fewestTested) {
        return test;
    }
    Vector scores(test.count);
    std::ranges::transform(settled, scores.begin(), [](Innovation one) { return one.value / one.deviation; });
    const double count = test.count;
    test.mean = scores.mean();
    test.meanSquare = scores.squaredNorm() / count;
    test.meanSquareLimits = {chiSquaredQuantile(risk / 2, count) / count,
                             chiSquaredQuantile(1 - risk / 2, count) / count};
    scores.array() -= test.mean;
    test.portmanteau = 0;
    for (int lag = 1; lag <= std::min(mostLags, test.count / readingsForEachLag); ++lag) {
        const double correlation =
            scores.head(test.count - lag).dot(scores.tail(test.count - lag)) / scores.squaredNorm();
        test.correlations.push_back(correlation);
        test.portmanteau += count * (count + 2) * correlation * correlation / (count - lag);
    }
    test.portmanteauLimit =
        test.correlations.empty() ? notANumber : chiSquaredQuantile(1 - risk, sizeOf(test.correlations));
    test.verdict = verdictOf(test);
    return test;
}

} // namespace retort
