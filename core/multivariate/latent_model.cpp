#include "multivariate/latent_model.h"

#include "numerics/distributions.h"
#include "numerics/linear/symmetric.h"
#include "support/basics.h"

namespace retort {
namespace {

bool leavesResidual(const LatentModel& model) {
    return model.loadings.rows() > model.components();
}

struct Split {
    Matrix scores;
    Matrix residuals; ///< Zero in a missing cell.
};

Split splitOf(const LatentModel& model, Matrix block) {
    const Matrix given = model.filler ? block : Matrix();
    if (model.filler) {
        model.filler->fill(block);
    }
    block = model.scaling.applied(std::move(block));
    Matrix scores = block * model.projection;
    block.noalias() -= scores * model.loadings.transpose();
    if (!leavesResidual(model)) {
        block *= 0;
    }
    if (model.filler) {
        block = given.array().isNaN().select(0, block);
    }
    return {std::move(scores), std::move(block)};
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

void Projection::append(const Projection& more) {
    t2 = (Vector(t2.size() + more.t2.size()) << t2, more.t2).finished();
    spe = (Vector(spe.size() + more.spe.size()) << spe, more.spe).finished();
}

Projection project(const LatentModel& model, const SampleView& samples, const Monitor& monitor) {
    Projection result{Matrix(samples.rows(), model.components()), Vector(samples.rows()), Vector(samples.rows())};
    samples.forEachBlock(monitor, [&](int /*part*/, Eigen::Index first, Matrix block) {
        const auto [scores, residuals] = splitOf(model, std::move(block));
        result.scores.middleRows(first, scores.rows()) = scores;
        result.t2.segment(first, scores.rows()) = scores.cwiseAbs2() * model.variances.cwiseInverse();
        result.spe.segment(first, scores.rows()) = residuals.rowwise().squaredNorm();
    });
    return result;
}

Contributions contributionsOf(const LatentModel& model, const SampleView& samples, const Monitor& monitor) {
    const Matrix fromScores = model.variances.cwiseSqrt().cwiseInverse().asDiagonal() * t2Directions(model).transpose();
    const Contribution none{Vector::Zero(samples.cols()), Vector::Zero(samples.cols())};
    std::vector<Contributions> parts(samples.partCount(), {none, none});
    samples.forEachBlock(monitor, [&](int part, Eigen::Index /*first*/, Matrix block) {
        const auto [scores, residuals] = splitOf(model, std::move(block));
        accumulate(parts[part].toT2, scores * fromScores, samples.rows());
        accumulate(parts[part].toSpe, residuals, samples.rows());
    });
    Contributions whole{none, none};
    for (const Contributions& part : parts) {
        whole.add(part, 1);
    }
    return whole;
}

void Contributions::add(const Contributions& other, double weight) {
    for (const auto member : {&Contributions::toT2, &Contributions::toSpe}) {
        (this->*member).mean += weight * (other.*member).mean;
        (this->*member).meanSquare += weight * (other.*member).meanSquare;
    }
}

double t2Limit(int components, int sampleCount, double confidence) {
    const double n = sampleCount;
    return components * (n * n - 1) / (n * (n - components)) * fisherQuantile(confidence, components, n - components);
}

double speLimit(const LatentModel& model, double confidence) {
    if (!leavesResidual(model)) {
        return notANumber;
    }
    // If the training samples satisfy exact relations, any SPE above rounding error violates one.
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
