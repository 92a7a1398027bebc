#include "numerics/eigenvalues/pod.h"

#include "numerics/linear/symmetric.h"

namespace retort {

PodBasis podOf(const Matrix& snapshots, const Vector& weights) {
    constexpr double negligibleEnergy = 1e-13;
    PodBasis basis{snapshots.rowwise().mean()};
    const Matrix weighted =
        (weights / static_cast<double>(snapshots.cols())).cwiseSqrt().asDiagonal() * (snapshots.colwise() - basis.mean);
    // With more points than snapshots, the smaller problem is that of Sirovich's method of snapshots.
    const bool isTall = weighted.rows() > weighted.cols();
    const Matrix factor = isTall ? Matrix(weighted.transpose()) : weighted;
    const EigenPairs pairs = symmetricEigenPairs(factor * factor.transpose());
    const Eigen::Index count = (pairs.values.array() > std::max(0.0, negligibleEnergy * pairs.values[0])).count();
    basis.energies = pairs.values.head(count);
    basis.modes = pairs.vectors.leftCols(count);
    basis.modes = isTall ? Matrix(weighted * basis.modes) : basis.modes;
    for (Eigen::Index k = 0; k < count; ++k) {
        Vector mode = basis.modes.col(k).normalized().cwiseQuotient(weights.cwiseSqrt());
        basis.modes.col(k) = mode.maxCoeff() >= -mode.minCoeff() ? mode : Vector(-mode);
    }
    return basis;
}

} // namespace retort
