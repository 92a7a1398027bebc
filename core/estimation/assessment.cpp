#include "estimation/assessment.h"

#include "numerics/distributions.h"

namespace retort {
namespace {

constexpr double significance = 0.01;
constexpr int fewestTested = 5;
constexpr int mostLags = 10;
/// With fewer readings for each lag, the test of whiteness raises false alarms.
constexpr int readingsForEachLag = 15;
constexpr int linearisationCount = 12;
constexpr double mostJacobianChange = 0.3;

InnovationVerdict verdictOf(const InnovationTest& test) {
    if (test.meanSquare > test.meanSquareLimits.high) {
        return InnovationVerdict::TooLarge;
    }
    if (std::abs(test.mean) * std::sqrt(test.count) > normalQuantile(1 - significance / 2)) {
        return InnovationVerdict::Biased;
    }
    if (test.meanSquare < test.meanSquareLimits.low) {
        return InnovationVerdict::TooSmall;
    }
    return test.ljungBox > test.ljungBoxLimit ? InnovationVerdict::Correlated : InnovationVerdict::Consistent;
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
    test.meanSquareLimits = {chiSquaredQuantile(significance / 2, count) / count,
                             chiSquaredQuantile(1 - significance / 2, count) / count};
    scores.array() -= test.mean;
    test.ljungBox = 0;
    for (int lag = 1; lag <= std::min(mostLags, test.count / readingsForEachLag); ++lag) {
        const double correlation =
            scores.head(test.count - lag).dot(scores.tail(test.count - lag)) / scores.squaredNorm();
        test.correlations.push_back(correlation);
        test.ljungBox += count * (count + 2) * correlation * correlation / (count - lag);
    }
    test.ljungBoxLimit =
        test.correlations.empty() ? notANumber : chiSquaredQuantile(1 - significance, sizeOf(test.correlations));
    test.verdict = verdictOf(test);
    return test;
}

double predictionErrorOf(const ObservationLog& log, const Estimation& estimation, int sensor) {
    const std::vector<Innovation> settled = settledInnovations(log, estimation, sensor);
    double squares = 0;
    for (const Innovation& one : settled) {
        squares += one.value * one.value;
    }
    return estimation.failure || settled.empty() ? notANumber : std::sqrt(squares / sizeOf(settled));
}

Accuracy accuracyOf(const ObservationLog& log, const Estimation& estimation, int output,
                    const std::vector<double>& truth) {
    double squares = 0;
    double covered = 0;
    int count = 0;
    for (int row = firstSettledRow(log); !estimation.failure && row < sizeOf(truth); ++row) {
        if (const double error = estimation.values[output][row] - truth[row]; !std::isnan(error)) {
            squares += error * error;
            covered += std::abs(error) <= 2 * estimation.deviations[output][row] ? 1 : 0;
            ++count;
        }
    }
    return count == 0 ? Accuracy() : Accuracy{std::sqrt(squares / count), covered / count};
}

std::vector<double> movingRmsOf(const std::vector<double>& errors) {
    const int width = 1 + sizeOf(errors) / 20;
    // Summed from the end, so that large early errors do not swamp the digits of small late ones.
    std::vector<double> squares(errors.size() + 1);
    std::vector<int> counts(squares.size());
    for (int row = sizeOf(errors) - 1; row >= 0; --row) {
        const bool isKnown = std::isfinite(errors[row]);
        squares[row] = squares[row + 1] + (isKnown ? errors[row] * errors[row] : 0);
        counts[row] = counts[row + 1] + (isKnown ? 1 : 0);
    }
    std::vector<double> rms(errors.size());
    for (int row = 0; row < sizeOf(errors); ++row) {
        const int first = std::max(0, row + 1 - width);
        rms[row] = std::sqrt((squares[first] - squares[row + 1]) / (counts[first] - counts[row + 1]));
    }
    return rms;
}

std::vector<ScaledModel> linearisationsAlong(const ObservedModel& observed, const ObservationLog& log,
                                             const Estimation& estimation) {
    std::vector<ScaledModel> linearisations(linearisationCount);
    std::vector<double> states(observed.size());
    for (int k = 0; k < linearisationCount; ++k) {
        const int row = (estimation.rowCount() - 1) * k / (linearisationCount - 1);
        std::transform(estimation.values.begin(), estimation.values.begin() + observed.size(), states.begin(),
                       [row](const std::vector<double>& values) { return values[row]; });
        std::vector<double> parameters = observed.setting.parameters;
        applySampledInputs(*observed.model, observed.sampledInputs, log.times[row], parameters);
        linearisations[k] = designModelAt(observed, {log.times[row], states, parameters});
    }
    return linearisations;
}

bool departsFromStart(const ObservedModel& observed, const std::vector<ScaledModel>& linearisations) {
    const ScaledModel start = designModelAt(observed, observed.startPoint());
    return std::ranges::any_of(linearisations, [&start](const ScaledModel& later) {
        return (later.a - start.a).norm() > mostJacobianChange * start.a.norm() ||
               (later.c - start.c).norm() > mostJacobianChange * start.c.norm();
    });
}

Observability bestObservabilityOf(const ObservedModel& observed, const std::vector<ScaledModel>& linearisations) {
    Observability best = observabilityOf(linearisations.front());
    for (int k = 1; k < sizeOf(linearisations) && !unobservableStatesOf(observed, best).empty(); ++k) {
        const Observability next = observabilityOf(linearisations[k]);
        best = std::pair(next.rank(), next.isDetectable) > std::pair(best.rank(), best.isDetectable) ? next : best;
    }
    return best;
}

std::vector<int> overlyUncertainStates(const ObservedModel& observed, const Estimation& estimation,
                                       const Estimation& openLoop) {
    std::vector<int> states;
    for (int j = 0; j < observed.size(); ++j) {
        Range extent = emptyRange;
        for (const double value : openLoop.values[j]) {
            extent = std::isfinite(value) ? extent.unitedWith({value, value}) : extent;
        }
        const double size = std::max(4 * observed.scales[j], extent.width());
        const auto late = std::span(estimation.deviations[j]).subspan(estimation.rowCount() / 2);
        if (std::ranges::count_if(late, [size](double sigma) { return sigma > size; }) > estimation.rowCount() / 10) {
            states.push_back(j);
        }
    }
    return states;
}

} // namespace retort
