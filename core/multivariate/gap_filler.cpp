#include "multivariate/gap_filler.h"

#include "multivariate/principal_axes.h"

#include <algorithm>
#include <utility>

namespace retort {
namespace {

constexpr int mostRank = 30;
constexpr int rowsForEachAxis = 4;
constexpr int mostNarrowVariables = 300;
constexpr int mostIterations = 300;
/// Iteration stops, or counts as converged, when the estimates change by less than this, in standard deviations (rms).
constexpr double finalChange = 1e-5;
constexpr double tolerableChange = 1e-3;
/// Keeps the estimates defined where variables are exactly dependent.
constexpr double leastNoise = 1e-9;

/// A subsample of a long table. Its steps are uneven, so that it cannot alias with a periodic pattern of gaps.
Matrix learningRows(const Matrix& samples) {
    const Eigen::Index variables = samples.cols();
    const Eigen::Index wanted = variables > mostNarrowVariables
                                    ? mostNarrowVariables
                                    : std::clamp<Eigen::Index>(30'000'000 / (variables * variables), 1000, 10'000);
    if (samples.rows() <= wanted) {
        return samples;
    }
    const double stride = static_cast<double>(samples.rows()) / static_cast<double>(wanted);
    Matrix rows(wanted, variables);
    for (int i = 0; i < wanted; ++i) {
        rows.row(i) = samples.row(static_cast<Eigen::Index>(stride * (i + std::fmod(0.6180339887 * i, 1.0))));
    }
    return rows;
}

} // namespace

GapFiller::GapFiller(const Matrix& samples, const Monitor& monitor)
    : isWide_(samples.cols() > mostNarrowVariables || samples.cols() >= samples.rows()),
      scaling_(Scaling::of(samples, Scale::UnitVariance)) {
    const Matrix rows = learningRows(samples);
    const auto gapCount = static_cast<double>(rows.array().isNaN().count());
    Matrix filled = scaling_.undone(zeroFilled(scaling_.applied(rows)));
    Matrix hidden;
    double change = 1;
    for (int iteration = 0; iteration < mostIterations && change > finalChange; ++iteration) {
        learnFrom(filled, hidden, monitor);
        const Matrix before = std::exchange(filled, rows);
        hidden = fill(filled, monitor);
        change = ((filled - before) * scaling_.divisor.cwiseInverse().asDiagonal()).norm() /
                 std::sqrt(std::max(1.0, gapCount));
        // A second iteration is always needed, since the first does not know the hidden variance.
        change = iteration == 0 && gapCount > 0 ? 1 : change;
    }
    hasConverged_ = change < tolerableChange;
}

void GapFiller::learnFrom(const Matrix& filled, const Matrix& hidden, const Monitor& monitor) {
    scaling_.centre = filled.colwise().mean();
    const Vector inverse = scaling_.divisor.cwiseInverse();
    const EigenPairs axes =
        principalAxes(scaling_.applied(filled),
                      hidden.size() == 0 ? Matrix() : inverse.asDiagonal() * hidden * inverse.asDiagonal(), monitor);
    const auto rank = std::min<Eigen::Index>({filled.cols() - 1, axes.values.size(),
                                              std::clamp<Eigen::Index>(filled.rows() / rowsForEachAxis, 1, mostRank)});
    noise_ = std::max(leastNoise,
                      axes.values.tail(axes.values.size() - rank).sum() / static_cast<double>(filled.cols() - rank));
    axes_ = axes.vectors.leftCols(rank);
    signalShares_ = (1 - noise_ / axes.values.head(rank).array()).max(leastNoise);
}

Matrix GapFiller::fill(Matrix& samples, const Monitor& monitor) const {
    Matrix hidden = isWide_ ? Matrix() : Matrix::Zero(samples.cols(), samples.cols());
    for (const int i : positionsWhere(samples.array().isNaN().rowwise().any())) {
        const std::vector<int> gaps = positionsWhere(samples.row(i).transpose().array().isNaN());
        monitor.throwIfCancelled();
        Vector scaled = (samples.row(i).transpose() - scaling_.centre).cwiseQuotient(scaling_.divisor);
        fillRow(scaled, gaps, hidden);
        for (const int j : gaps) {
            samples(i, j) = scaling_.centre[j] + scaling_.divisor[j] * scaled[j];
        }
    }
    return isWide_ ? hidden : scaling_.divisor.asDiagonal() * hidden * scaling_.divisor.asDiagonal();
}

// The precision matrix is (I - P D P') / noise, with the axes P and their signal shares D. The two branches are the
// same solution: one inverts a block for the gaps, and the other, by Woodbury's identity, one for the axes.
void GapFiller::fillRow(Vector& scaled, const std::vector<int>& gaps, Matrix& hidden) const {
    scaled(gaps).setZero();
    const Matrix atGaps = axes_(gaps, Eigen::all);
    const Vector along = axes_.transpose() * scaled;
    if (isWide_) {
        scaled(gaps) =
            atGaps *
            solvePositive(Matrix(signalShares_.cwiseInverse().asDiagonal()) - atGaps.transpose() * atGaps, along);
        return;
    }
    const Matrix identity = Matrix::Identity(atGaps.rows(), atGaps.rows());
    const Matrix weighted = atGaps * signalShares_.asDiagonal();
    const Matrix gain = solvePositive(identity - weighted * atGaps.transpose(), identity);
    scaled(gaps) = gain * (weighted * along);
    hidden(gaps, gaps) += noise_ * gain;
}

} // namespace retort
