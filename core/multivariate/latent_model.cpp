#include "multivariate/latent_model.h"

#include "numerics/distributions.h"
#include "numerics/symmetric.h"
#include "support/basics.h"

#include <functional>

namespace retort {
namespace {

bool leavesResidual(const LatentModel& model) {
    return model.loadings.rows() > model.components();
}

using BlockVisitor = std::function<void(Eigen::Index first, const Matrix& scores, const Matrix& residuals)>;

/// A few rows at a time, so that no second copy of a long table is made.
void forEachBlock(const LatentModel& model, const Matrix& samples, const Monitor& monitor, const BlockVisitor& visit) {
    constexpr Eigen::Index rowsAtOnce = 1024;
    for (Eigen::Index first = 0; first < samples.rows(); first += rowsAtOnce) {
        monitor.throwIfCancelled();
        const Matrix given = samples.middleRows(first, std::min(rowsAtOnce, samples.rows() - first));
        Matrix scaled = given;
        if (model.filler) {
            model.filler->fill(scaled);
        }
        scaled = model.scaling.applied(std::move(scaled));
        const Matrix scores = scaled * model.projection;
        scaled -= scores * model.loadings.transpose();
        visit(first, scores, given.array().isNaN().select(0, leavesResidual(model) ? scaled : 0 * scaled));
    }
}

/// Orthonormal columns that carry scores of unit variance to the variables; for PCA these are the loadings. It is the
/// polar factor of the map from a sample to those scores.
Matrix t2Directions(const LatentModel& model) {
    if (model.projection == model.loadings) {
        return model.loadings;
    }
    const Matrix toUnitScores = model.projection * model.variances.cwiseSqrt().cwiseInverse().asDiagonal();
    const EigenPairs pairs = symmetricEigenPairs(toUnitScores.transpose() * toUnitScores);
    return toUnitScores * pairs.vectors * pairs.values.cwiseSqrt().cwiseInverse().asDiagonal() *
           pairs.vectors.transpose();
}

void accumulate(Contribution& contribution, const Matrix& rows, Eigen::Index sampleCount) {
    contribution.mean += rows.colwise().sum() / static_cast<double>(sampleCount);
    contribution.meanSquare += rows.colwise().squaredNorm() / static_cast<double>(sampleCount);
}

} // namespace

Projection project(const LatentModel& model, const Matrix& samples, const Monitor& monitor) {
    Projection result{Matrix(samples.rows(), model.components()), Vector(samples.rows()), Vector(samples.rows())};
    forEachBlock(model, samples, monitor, [&](Eigen::Index first, const Matrix& scores, const Matrix& residuals) {
        result.scores.middleRows(first, scores.rows()) = scores;
        result.t2.segment(first, scores.rows()) = scores.cwiseAbs2() * model.variances.cwiseInverse();
        result.spe.segment(first, scores.rows()) = residuals.rowwise().squaredNorm();
    });
    return result;
}

Contributions contributionsOf(const LatentModel& model, const Matrix& samples, const Monitor& monitor) {
    const Matrix fromScores = model.variances.cwiseSqrt().cwiseInverse().asDiagonal() * t2Directions(model).transpose();
    const Contribution none{Vector::Zero(samples.cols()), Vector::Zero(samples.cols())};
    Contributions parts{none, none};
    forEachBlock(model, samples, monitor, [&](Eigen::Index /*first*/, const Matrix& scores, const Matrix& residuals) {
        accumulate(parts.toT2, scores * fromScores, samples.rows());
        accumulate(parts.toSpe, residuals, samples.rows());
    });
    return parts;
}

double t2Limit(int components, int sampleCount, double confidence) {
    const double n = sampleCount;
    return components * (n * n - 1) / (n * (n - components)) * fisherQuantile(confidence, components, n - components);
}

double speLimit(const LatentModel& model, double confidence) {
    if (!leavesResidual(model)) {
        return notANumber;
    }
    // Where the training samples keep exact relations, whatever exceeds rounding error breaks one.
    const double rounding = 1e-12 * model.variances.sum();
    const double total = model.residualVariances.sum();
    if (total <= rounding) {
        return rounding;
    }
    const double second = (model.residualVariances / total).array().square().sum();
    const double third = (model.residualVariances / total).array().cube().sum();
    const double power = 1 - 2 * third / (3 * second * second);
    if (power < 1e-6) {
        const double degrees = std::pow(second, 3) / (third * third);
        return total * (1 + (chiSquaredQuantile(confidence, degrees) - degrees) * third / second);
    }
    return total *
           std::pow(1 + power * (normalQuantile(confidence) * std::sqrt(2 * second) + second * (power - 1)), 1 / power);
}

double empiricalLimit(std::vector<double> values, double confidence) {
    std::erase_if(values, [](double value) { return std::isnan(value); });
    if (values.empty()) {
        return notANumber;
    }
    const auto limit = values.end() - 1 - static_cast<int>((1 - confidence) * sizeOf(values) + 1e-9);
    std::nth_element(values.begin(), limit, values.end());
    return *limit;
}

} // namespace retort
