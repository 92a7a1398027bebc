#include "sensor/regression.h"

#include "data/statistics.h"
#include "numerics/linear/symmetric.h"

#include <numeric>

namespace retort {
namespace {

/// A direction of the standardised inputs with less than this share of the variance is rounding.
constexpr double leastVariance = 1e-13;
/// More values than this far out are another way of running the plant, or what a line cannot fit.
constexpr double mostOutlierShare = 0.05;

/// The centred columns at a length of 1, and what they were multiplied by; 0 for one that is constant.
std::pair<Matrix, Vector> standardised(const Matrix& columns) {
    Matrix centred = columns.rowwise() - columns.colwise().mean();
    Vector factors(columns.cols());
    for (int j = 0; j < columns.cols(); ++j) {
        factors[j] = columns.col(j).maxCoeff() > columns.col(j).minCoeff() ? 1 / centred.col(j).stableNorm() : 0;
        centred.col(j) *= factors[j];
    }
    return {std::move(centred), factors};
}

void markFarValues(const Vector& values, const std::vector<int>& samples, double distance, double leastSpread,
                   std::vector<bool>& isOutlier) {
    const Statistics statistics = statisticsOf(toValues(values));
    const auto isFar = ((values.array() - statistics.median).abs() > distance * statistics.mad).eval();
    if (statistics.mad <= leastSpread ||
        static_cast<double>(isFar.count()) > 1 + mostOutlierShare * static_cast<double>(values.size())) {
        return;
    }
    for (int i = 0; i < values.size(); ++i) {
        isOutlier[samples[i]] = isOutlier[samples[i]] || isFar[i];
    }
}

} // namespace

Vector linearFitOf(const Examples& examples) {
    const auto [inputs, factors] = standardised(examples.inputs);
    const EigenPairs pairs = symmetricEigenPairs(inputs.transpose() * inputs);
    const Vector inverses =
        (pairs.values.array() > leastVariance * pairs.values[0]).select(pairs.values.cwiseInverse(), 0);
    const double mean = examples.targets.mean();
    Vector slopes = Vector::Zero(inputs.cols());
    // The second round wins back the digits that the normal equations lose.
    for (int round = 0; round < 2; ++round) {
        const Vector left = (examples.targets - inputs * slopes).array() - mean;
        slopes += pairs.vectors * inverses.cwiseProduct(pairs.vectors.transpose() * (inputs.transpose() * left));
    }
    slopes = slopes.cwiseProduct(factors);
    Vector coefficients(slopes.size() + 1);
    coefficients << slopes, mean - examples.inputs.colwise().mean().dot(slopes);
    return coefficients;
}

Vector linearValuesOf(const Vector& coefficients, const Matrix& inputs) {
    return (inputs * coefficients.head(inputs.cols())).array() + coefficients[inputs.cols()];
}

std::vector<RankedInput> rankedInputsOf(const Examples& examples) {
    const int count = static_cast<int>(examples.inputs.cols());
    Matrix all(examples.count(), count + 1);
    all << examples.inputs, examples.targets;
    all = standardised(all).first;
    const Matrix correlations = all.transpose() * all;
    Matrix left = correlations;
    std::vector<int> waiting(count);
    std::iota(waiting.begin(), waiting.end(), 0);
    const auto gainOf = [&](int j) { return left(j, j) > 1e-10 ? left(j, count) * left(j, count) / left(j, j) : -1; };
    std::vector<RankedInput> ranked;
    while (!waiting.empty()) {
        const int best = *std::ranges::max_element(waiting, {}, gainOf);
        std::erase(waiting, best);
        if (gainOf(best) >= 0) {
            const Vector column = left.col(best);
            left -= column * column.transpose() / column[best];
        }
        ranked.push_back({best, correlations(best, count), 1 - left(count, count)});
    }
    return ranked;
}

std::vector<bool> outliersOf(const Examples& examples, double distance) {
    std::vector<bool> isOutlier(examples.count());
    std::vector<int> samples(examples.count());
    std::iota(samples.begin(), samples.end(), 0);
    markFarValues(examples.targets, samples, distance, 0, isOutlier);
    for (const auto& column : examples.inputs.colwise()) {
        markFarValues(column, samples, distance, 0, isOutlier);
    }
    std::erase_if(samples, [&isOutlier](int sample) { return isOutlier[sample]; });
    if (sizeOf(samples) > 2 * (examples.inputs.cols() + 1)) {
        const Examples rest{examples.inputs(samples, Eigen::all), examples.targets(samples)};
        markFarValues(rest.targets - linearValuesOf(linearFitOf(rest), rest.inputs), samples, distance,
                      1e-9 * rest.targets.cwiseAbs().maxCoeff(), isOutlier);
    }
    return isOutlier;
}

} // namespace retort
