#include "fitting/misfit.h"

#include "numerics/distributions.h"
#include "support/basics.h"

#include <numbers>
#include <utility>

namespace retort {
namespace {

constexpr double worstResidual = 2;
/// A smaller residual may be the integrator's error, and is no evidence of a mismatch.
constexpr double negligibleResidual = 1e-4;
constexpr int mostSamplesForTTest = 40;

/// An output that dips below zero only by rounding or noise does not count as changing its sign.
bool changesSign(const Vector& values) {
    const double high = values.maxCoeff<Eigen::PropagateNumbers>();
    const double low = values.minCoeff<Eigen::PropagateNumbers>();
    return std::min(high, -low) > 1e-3 * std::max(high, -low);
}

/// A sign test cannot reach the threshold with few residuals. This is the t statistic of their mean, scaled so that it
/// reaches the threshold at the same significance level.
double scaledTStatistic(const Vector& residuals) {
    const auto isMissing = residuals.array().isNaN();
    const auto count = static_cast<double>((!isMissing).count());
    const double mean = isMissing.select(0, residuals.array()).sum() / count;
    if (count < 2 || count > mostSamplesForTTest || std::abs(mean) <= negligibleResidual) {
        return 0;
    }
    const double variance = isMissing.select(0, residuals.array() - mean).square().sum() / (count - 1);
    const double critical = fisherQuantile(std::erf(residualBiasThreshold / std::numbers::sqrt2), 1, count - 1);
    return residualBiasThreshold * std::abs(mean) *
           std::sqrt(count / critical / std::max(variance, negligibleResidual * negligibleResidual));
}

} // namespace

Misfit::Misfit(Matrix observed, ResidualScale scale, std::vector<bool> continuesRun)
    : observed_(std::move(observed)), scales_(Vector::Constant(observed_.cols(), notANumber)),
      continuesRun_(std::move(continuesRun)) {
    for (int k = 0; k < observed_.cols(); ++k) {
        const auto isMissing = observed_.col(k).array().isNaN();
        const double size =
            isMissing.select(0, observed_.col(k).array().abs()).sum() / static_cast<double>((!isMissing).count());
        if (scale == ResidualScale::Absolute || (scale == ResidualScale::Automatic && changesSign(observed_.col(k)))) {
            scales_[k] = size > 0 ? size : 1;
        }
    }
}

Matrix Misfit::residuals(const Matrix& predicted) const {
    Matrix all = observed_;
    for (int k = 0; k < all.cols(); ++k) {
        for (int i = 0; i < all.rows(); ++i) {
            const double scale =
                std::isnan(scales_[k]) ? 0.5 * (std::abs(observed_(i, k)) + std::abs(predicted(i, k))) : scales_[k];
            if (!std::isnan(observed_(i, k))) {
                all(i, k) = std::isnan(predicted(i, k)) ? worstResidual
                                                        : (observed_(i, k) - predicted(i, k)) / std::max(scale, 1e-300);
            }
        }
    }
    return all;
}

Matrix Misfit::sensitivity(const Matrix& predicted, Matrix change) const {
    for (int k = 0; k < change.cols(); ++k) {
        change.col(k).array() /= std::isnan(scales_[k]) ? predicted.col(k).cwiseAbs().array().eval()
                                                        : Eigen::ArrayXd::Constant(change.rows(), scales_[k]);
    }
    return change.array().isFinite().select(change, 0);
}

double laplaceDeviance(const Matrix& residuals) {
    double total = 0;
    for (int k = 0; k < residuals.cols(); ++k) {
        const auto isMissing = residuals.col(k).array().isNaN();
        const auto count = static_cast<double>((!isMissing).count());
        total += 2 * count *
                 std::log(std::max(isMissing.select(0, residuals.col(k).array().abs()).sum() / std::max(1.0, count),
                                   negligibleResidual));
    }
    return total;
}

Vector Misfit::bias(const Matrix& residuals) const {
    Vector biases(residuals.cols());
    for (int k = 0; k < residuals.cols(); ++k) {
        double signs = 0;
        double agreements = 0;
        double count = 0;
        double previous = 0;
        for (int i = 0; i < residuals.rows(); ++i) {
            previous = i < sizeOf(continuesRun_) && continuesRun_[i] ? previous : 0;
            if (!std::isnan(residuals(i, k))) {
                const double sign =
                    std::abs(residuals(i, k)) > negligibleResidual ? std::copysign(1, residuals(i, k)) : 0;
                signs += sign;
                agreements += sign * std::exchange(previous, sign);
                ++count;
            }
        }
        biases[k] = std::max(std::max(std::abs(signs), agreements) / std::sqrt(std::max(1.0, count)),
                             scaledTStatistic(residuals.col(k)));
    }
    return biases;
}

} // namespace retort
