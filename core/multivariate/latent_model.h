#pragma once

#include "multivariate/gap_filler.h"

#include <optional>

namespace retort {

/// What PCA and PLS share: a plane through scaled samples, onto which any sample can be projected.
struct LatentModel {
    Scaling scaling;
    Matrix loadings;   ///< One column a component. A sample is about loadings times its scores.
    Matrix projection; ///< A sample's scores are projection' times it.
    Vector variances;  ///< Of the scores of the training samples.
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
    Vector spe; ///< Over the cells that are there.
};

/// Throws Cancelled.
Projection project(const LatentModel& model, const SampleView& samples, const Monitor& monitor = {});

/// One number a variable, averaged over samples. A sample's contributions to SPE are its residuals, and those to T2 are
/// t' Lambda^(-1/2) P'.
struct Contribution {
    Vector mean;
    Vector meanSquare; ///< These sum to the mean of the statistic, and swings do not cancel in them.
};

struct Contributions {
    Contribution toT2;
    Contribution toSpe;

    void add(const Contributions& other, double weight);
};

/// Throws Cancelled.
Contributions contributionsOf(const LatentModel& model, const SampleView& samples, const Monitor& monitor = {});

/// Hotelling's limit for a new sample.
double t2Limit(int components, int sampleCount, double confidence);

/// Jackson and Mudholkar's limit. Where one residual direction dominates many, their power turns negative and the
/// limit comes from a chi-squared distribution with the same three moments. NaN if no residual is possible.
double speLimit(const LatentModel& model, double confidence);

/// The least of the values that no more than the share 1 - confidence of them exceed. NaN is passed over.
double empiricalLimit(std::vector<double> values, double confidence);

} // namespace retort
