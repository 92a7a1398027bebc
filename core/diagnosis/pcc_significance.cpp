#include "diagnosis/pcc_significance.h"

#include "multivariate/held_out.h"
#include "multivariate/principal_axes.h"
#include "numerics/random.h"
#include "support/median.h"

namespace retort {
namespace {

constexpr int permutationCount = 999;

/// With as many directions as units, every permutation would have the same distance.
constexpr int unitsForEachDirection = 4;

/// Fewer repetitions in all have too few permutations. Their two halves are then permuted separately.
constexpr int fewestWholeRepetitions = 10;

/// Five blocks on each side have 126 different partitions, which still allows a p-value below 0.01.
constexpr double fewestBlocks = 5;
constexpr double mostBlocks = 500;

/// A block spans this many autocorrelation times, less the time that independent samples show by chance.
constexpr double timesInBlock = 3;
constexpr double timeByChance = 1.3;

/// Blocks this long are centred each on its own, which removes the slow drift that they share with their neighbours.
constexpr double shortestCentredBlock = 5;

/// Below this correlation between two of the model's repetitions, they have no inputs in common.
constexpr double leastSharedCorrelation = 0.2;

/// The units that are permuted between the two sides, one in each column. Each stratum is permuted separately, and
/// lists the model's units first.
struct PermutedUnits {
    Matrix units;
    int strata = 1;
    int ofModel = 0; ///< The number of the model's units in a stratum.
    /// A side's coefficients, from the mean of its units.
    std::function<Vector(const Vector&)> coefficients;
};

/// Fisher's z of each coefficient, clamped so that it is finite for perfectly correlated variables.
Vector fisherValues(const Matrix& covariance, const std::vector<Coefficient>& coefficients) {
    const Matrix correlation = correlationOf(covariance);
    Vector values(sizeOf(coefficients));
    for (int c = 0; c < values.size(); ++c) {
        values[c] = std::atanh(std::clamp(partialCorrelation(correlation, coefficients[c]), 1e-10 - 1, 1 - 1e-10));
    }
    return values;
}

/// Mahalanobis's squared distance of each row, in the leading principal directions of them all.
Vector distancesOf(Matrix differences, int mostDirections) {
    const Vector spreads = differences.colwise().norm() / std::sqrt(differences.rows());
    differences *= Vector((spreads.array() > 1e-9).select(spreads.cwiseInverse(), 0)).asDiagonal();
    const EigenPairs axes = principalAxes(differences);
    const auto count = std::min<Eigen::Index>(mostDirections, axes.values.size());
    return (differences * axes.vectors.leftCols(count)).cwiseAbs2() * axes.values.head(count).cwiseInverse();
}

double permutationPValue(const PermutedUnits& permuted, int variables, std::uint64_t seed) {
    const int size = static_cast<int>(permuted.units.cols()) / permuted.strata;
    Matrix isModel = Matrix::Zero(size, permuted.strata);
    isModel.topRows(permuted.ofModel).setOnes();
    const Vector total = permuted.units.rowwise().sum();
    RandomStream random(seed);
    Matrix differences;
    for (int permutation = 0; permutation <= permutationCount; ++permutation) {
        const Vector sum = permuted.units * isModel.reshaped();
        const Vector difference = permuted.coefficients(sum / isModel.sum()) -
                                  permuted.coefficients((total - sum) / (1 - isModel.array()).sum());
        differences.resize(permutationCount + 1, difference.size());
        differences.row(permutation) = zeroFilled(difference).transpose();
        for (int stratum = 0; stratum < permuted.strata; ++stratum) {
            for (int i = size - 1; i > 0; --i) {
                std::swap(isModel(i, stratum), isModel(static_cast<int>(random.uniform() * (i + 1)), stratum));
            }
        }
    }
    // The coefficients all follow from the plain correlations, so they vary in no more directions than those do.
    const Vector distances =
        distancesOf(std::move(differences),
                    std::min(variables * (variables - 1) / 2, permuted.strata * size / unitsForEachDirection));
    return (distances.array() >= (1 - 1e-9) * distances[0]).cast<double>().mean();
}

/// The mean correlation of each variable in one table with itself in the other.
double repeatability(const Matrix& first, const Matrix& second) {
    if (first.rows() != second.rows()) {
        return 0;
    }
    const Matrix both = (Matrix(first.rows(), 2 * first.cols()) << first, second).finished();
    return zeroFilled(correlationOf(covarianceOf(both)).diagonal(first.cols())).mean();
}

Vector autocorrelationTimes(const Matrix& samples) {
    Vector times(samples.cols());
    for (Eigen::Index j = 0; j < times.size(); ++j) {
        times[j] = autocorrelationTime(samples.col(j));
    }
    return times;
}

/// One column for each block of about `length` samples, with the sums of the products of 1 and the centred variables.
Matrix blockMoments(const Matrix& samples, double length) {
    const Eigen::Index rows = samples.rows();
    const Eigen::Index size = samples.cols() + 1;
    const Eigen::Index count = std::lround(std::min(mostBlocks, static_cast<double>(rows) / length));
    const Matrix centred = samples.rowwise() - samples.row(0);
    const Eigen::RowVectorXd mean = centred.colwise().mean();
    Matrix moments(size * size, count);
    for (Eigen::Index k = 0; k < count; ++k) {
        const Matrix part = centred.middleRows(k * rows / count, (k + 1) * rows / count - k * rows / count);
        Matrix block = Matrix::Ones(part.rows(), size);
        block.rightCols(size - 1) =
            part.rowwise() - (length < shortestCentredBlock ? mean : Eigen::RowVectorXd(part.colwise().mean()));
        moments.col(k) = (block.transpose() * block).eval().reshaped();
    }
    return moments;
}

} // namespace

bool areExchangeable(const PairedSamples& samples) {
    const double withItself = repeatability(samples.model.front(), samples.model.back());
    return withItself < leastSharedCorrelation ||
           repeatability(samples.model.front(), samples.process.front()) > withItself / 2;
}

double pValueAcrossRepetitions(const PairedSamples& samples, std::uint64_t seed) {
    const auto variables = static_cast<int>(samples.model.front().cols());
    const std::vector<Coefficient> coefficients = coefficientsOfOrder(variables, 1);
    const int count = sizeOf(samples.model) + sizeOf(samples.process);
    const int strata = count < fewestWholeRepetitions ? 2 : 1;
    Matrix units(sizeOf(coefficients), strata * count);
    int unit = 0;
    for (int stratum = 0; stratum < strata; ++stratum) {
        for (const Repetitions* side : {&samples.model, &samples.process}) {
            for (const Matrix& repetition : *side) {
                const Eigen::Index rows = repetition.rows() / strata;
                units.col(unit++) =
                    fisherValues(covarianceOf(repetition.middleRows(stratum * rows, rows)), coefficients);
            }
        }
    }
    return permutationPValue({std::move(units), strata, sizeOf(samples.model), [](const Vector& mean) { return mean; }},
                             variables, seed);
}

double pValueAcrossSamples(const Matrix& model, const Matrix& process, std::uint64_t seed) {
    const auto variables = static_cast<int>(model.cols());
    const std::vector<Coefficient> coefficients = coefficientsOfOrder(variables, 1);
    // A fault that starts within the record looks like autocorrelation, and centring long blocks would remove it.
    const double time =
        std::max(autocorrelationTimes(model).mean(), upperMedianOf(toValues(autocorrelationTimes(process))));
    const double length =
        std::max(1.0, std::min(timesInBlock * (time - timeByChance),
                               static_cast<double>(std::min(model.rows(), process.rows())) / fewestBlocks));
    const Matrix ofModel = blockMoments(model, length);
    const Matrix ofProcess = blockMoments(process, length);
    const auto coefficientsOf = [&](const Vector& mean) {
        const Matrix moments = mean.reshaped(variables + 1, variables + 1) / mean[0];
        const Vector centre = moments.col(0).tail(variables);
        return fisherValues(moments.bottomRightCorner(variables, variables) - centre * centre.transpose(),
                            coefficients);
    };
    return permutationPValue(
        {(Matrix(ofModel.rows(), ofModel.cols() + ofProcess.cols()) << ofModel, ofProcess).finished(), 1,
         static_cast<int>(ofModel.cols()), coefficientsOf},
        variables, seed);
}

} // namespace retort
