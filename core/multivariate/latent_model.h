#pragma once

#include "multivariate/gap_filler.h"

#include <optional>

namespace retort {

/// What PCA and PLS share: a subspace of the scaled variables, on which any sample z can be projected.
struct LatentModel {
    Scaling scaling;
    Matrix loadings;   ///< P, with one column for each component: z is approximately P t.
    Matrix projection; ///< W*, which gives the scores t = W*' z. For PCA it equals P.
    Vector variances;  ///< The variance of each score in the training samples.
    /// The eigenvalues of the covariance of the training residuals.
    Vector residualVariances;
    int sampleCount = 0;
    /// Needed for samples with gaps.
    std::optional<GapFiller> filler;

    int components() const { return static_cast<int>(loadings.cols()); }
};

struct Projection {
    Matrix scores;
    Vector t2;
    Vector spe; ///< The squared prediction error, summed over the cells that are present.

    /// Appends the T2 and SPE of more samples, but not their scores.
    void append(const Projection& more);
};

/// Throws Cancelled.
Projection project(const LatentModel& model, const SampleView& samples, const Monitor& monitor = {});

/// Each variable's contribution, averaged over samples. A sample's contributions to SPE are its residuals, and those to
/// T2 are t' Lambda^(-1/2) P'.
struct Contribution {
    Vector mean;
    Vector meanSquare; ///< These sum to the mean of the statistic, and oscillations do not cancel in them.
};

struct Contributions {
    Contribution toT2;
    Contribution toSpe;

    void add(const Contributions& other, double weight);
};

/// Throws Cancelled.
Contributions contributionsOf(const LatentModel& model, const SampleView& samples, const Monitor& monitor = {});

/// The limit of Hotelling's T2 for a new sample: A (n^2 - 1) / (n (n - A)) F(confidence; A, n - A).
double t2Limit(int components, int sampleCount, double confidence);

/// Jackson and Mudholkar's limit. Where one residual direction dominates many, their power turns negative and the
/// limit comes from a chi-squared distribution with the same three moments. NaN if no residual is possible.
double speLimit(const LatentModel& model, double confidence);

/// The smallest of the values that at most the fraction 1 - confidence of them exceed. NaN is ignored.
double empiricalLimit(std::vector<double> values, double confidence);

} // namespace retort
