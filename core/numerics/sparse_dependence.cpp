#include "numerics/sparse_dependence.h"

#include "numerics/sparse_solver.h"

namespace retort {
namespace {

/// Below this share of its largest weight, a weight of a combination is what inverse iteration leaves of nothing.
constexpr double strayWeight = 1e-7;

bool annihilates(const Vector& weights, const SparseSlopes& sample, double tolerance) {
    const Vector sizes = sample.square.absolute().transposedTimes(weights.cwiseAbs());
    // The terms of the last column are not known one by one, and may have cancelled already.
    return (sample.square.transposedTimes(weights).cwiseAbs().array() <= tolerance * sizes.array()).all() &&
           std::abs(weights.dot(sample.lastColumn)) <= 1e-7 * weights.cwiseAbs().dot(sample.lastColumn.cwiseAbs());
}

/// A blend of the samples, which is singular only where they all are.
SparseMatrix blendOf(const std::vector<SparseSlopes>& samples) {
    SparseMatrix blend{samples.front().square.shape, Vector::Zero(samples.front().square.values.size())};
    for (int i = 0; i < sizeOf(samples); ++i) {
        const Vector& values = samples[i].square.values;
        blend.values += std::ldexp(1.0, -i - std::ilogb(std::max(values.cwiseAbs().maxCoeff(), 1e-200))) * values;
    }
    return blend;
}

} // namespace

std::vector<RowDependence> sharedDependences(const std::vector<SparseSlopes>& samples, int most, double tolerance) {
    SparseMatrix blend = blendOf(samples);
    const int size = blend.size();
    const Vector rowSizes = blend.absolute().times(Vector::Ones(size));
    const Vector rowFactors =
        rowSizes.unaryExpr([](double sum) { return sum > 0 ? std::ldexp(1.0, -std::ilogb(sum)) : 1; });
    SparseSolver solver;
    // The shift draws all null vectors out alike, whatever rounding has left of their pivots.
    if (!solver.factor(blend.withRowsScaled(rowFactors), 1e-12)) {
        return {};
    }
    std::vector<RowDependence> found;
    while (sizeOf(found) < most) {
        Vector weights = genericVector(size, sizeOf(found) + 1);
        for (int iteration = 0; iteration < 6; ++iteration) {
            weights = solver.solveTransposed(weights).normalized();
            for (const RowDependence& earlier : found) {
                weights -= weights[earlier.row] * earlier.combination;
            }
        }
        Eigen::Index row = 0;
        weights.cwiseAbs().maxCoeff(&row);
        weights = (weights / weights[row]).eval();
        weights = (weights.cwiseAbs().array() < strayWeight).select(0, weights);
        const Vector unscaled = weights.cwiseProduct(rowFactors);
        if (!std::ranges::all_of(
                samples, [&](const SparseSlopes& sample) { return annihilates(unscaled, sample, tolerance); })) {
            break;
        }
        for (RowDependence& earlier : found) {
            earlier.combination -= earlier.combination[row] * weights;
        }
        found.push_back({static_cast<int>(row), std::move(weights)});
    }
    for (auto& [row, combination] : found) {
        combination = (combination.cwiseAbs().array() < strayWeight)
                          .select(0, combination.cwiseProduct(rowFactors) / rowFactors[row]);
    }
    return found;
}

} // namespace retort
