#include "multivariate/principal_axes.h"

#include <algorithm>

namespace retort {
namespace {

/// An eigenvalue below this share of the largest cannot be told from zero once the samples have been squared.
constexpr double roundingShare = 1e-13;

/// The lower triangle of samples' samples.
Matrix crossProducts(const Matrix& samples, const Monitor& monitor) {
    constexpr Eigen::Index rowsAtOnce = 512;
    Matrix products = Matrix::Zero(samples.cols(), samples.cols());
    for (Eigen::Index first = 0; first < samples.rows(); first += rowsAtOnce) {
        monitor.throwIfCancelled();
        products.selfadjointView<Eigen::Lower>().rankUpdate(
            samples.middleRows(first, std::min(rowsAtOnce, samples.rows() - first)).transpose());
    }
    return products;
}

} // namespace

EigenPairs principalAxes(const Matrix& centred, const Matrix& hidden, const Monitor& monitor) {
    const bool isWide = centred.cols() > centred.rows();
    Matrix products = isWide ? crossProducts(centred.transpose(), monitor) : crossProducts(centred, monitor);
    if (hidden.size() > 0) {
        products += hidden;
    }
    const EigenPairs all = symmetricEigenPairs(products / static_cast<double>(centred.rows() - 1));
    const Eigen::Index rank =
        std::min((all.values.array() > roundingShare * all.values[0]).count(), centred.rows() - 1);
    EigenPairs axes{all.values.head(rank), all.vectors.leftCols(rank)};
    if (isWide) {
        axes.vectors = centred.transpose() * axes.vectors;
    }
    for (int a = 0; a < rank; ++a) {
        axes.vectors.col(a) *= signOfLargest(axes.vectors.col(a)) / axes.vectors.col(a).norm();
    }
    return axes;
}

double signOfLargest(const Vector& vector) {
    const double nearlyLargest = (1 - 1e-10) * vector.cwiseAbs().maxCoeff();
    const auto largest =
        std::find_if(vector.begin(), vector.end(), [&](double element) { return std::abs(element) >= nearlyLargest; });
    return largest != vector.end() && *largest < 0 ? -1 : 1;
}

} // namespace retort
