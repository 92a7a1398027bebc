#include "multivariate/principal_axes.h"

#include <algorithm>

namespace retort {
namespace {

/// An eigenvalue below this share of the largest cannot be told from zero once the samples have been squared.
constexpr double roundingShare = 1e-13;

/// The lower triangle of Z'Z, where Z is the samples under `scaling` if there is one.
Matrix crossProducts(const SampleView& samples, const Scaling* scaling, const Monitor& monitor) {
    std::vector<Matrix> parts(samples.partCount(), Matrix::Zero(samples.cols(), samples.cols()));
    samples.forEachBlock(monitor, [&](int part, Eigen::Index /*first*/, Matrix block) {
        if (scaling != nullptr) {
            block = scaling->applied(std::move(block));
        }
        parts[part].selfadjointView<Eigen::Lower>().rankUpdate(block.transpose());
    });
    for (const Matrix& part : std::span(parts).subspan(1)) {
        parts.front() += part;
    }
    return std::move(parts.front());
}

EigenPairs leadingPairs(const Matrix& products, Eigen::Index sampleCount) {
    const EigenPairs all = symmetricEigenPairs(products / static_cast<double>(sampleCount - 1));
    const Eigen::Index rank = std::min((all.values.array() > roundingShare * all.values[0]).count(), sampleCount - 1);
    return {all.values.head(rank), all.vectors.leftCols(rank)};
}

EigenPairs normalised(EigenPairs axes) {
    for (int a = 0; a < axes.vectors.cols(); ++a) {
        axes.vectors.col(a) *= signOfLargest(axes.vectors.col(a)) / axes.vectors.col(a).norm();
    }
    return axes;
}

} // namespace

EigenPairs principalAxes(const Matrix& centred, const Matrix& hidden, const Monitor& monitor) {
    const bool isWide = centred.cols() > centred.rows();
    Matrix products = isWide ? crossProducts(Matrix(centred.transpose()), nullptr, monitor)
                             : crossProducts(centred, nullptr, monitor);
    if (hidden.size() > 0) {
        products += hidden;
    }
    EigenPairs axes = leadingPairs(products, centred.rows());
    if (isWide) {
        axes.vectors = centred.transpose() * axes.vectors;
    }
    return normalised(std::move(axes));
}

EigenPairs principalAxesOnceScaled(const SampleView& samples, const Scaling& scaling, const Monitor& monitor) {
    return normalised(leadingPairs(crossProducts(samples, &scaling, monitor), samples.rows()));
}

double signOfLargest(const Vector& vector) {
    const double nearlyLargest = (1 - 1e-10) * vector.cwiseAbs().maxCoeff();
    const auto largest =
        std::find_if(vector.begin(), vector.end(), [&](double element) { return std::abs(element) >= nearlyLargest; });
    return largest != vector.end() && *largest < 0 ? -1 : 1;
}

} // namespace retort
