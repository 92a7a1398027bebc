#pragma once

#include "multivariate/scaling.h"
#include "support/monitor.h"

namespace retort {

/// Estimates missing cells from the rest of their row, as their expectation under probabilistic PCA (Tipping and
/// Bishop, 1999). It chooses a high rank itself, so the estimates do not depend on the components that a user keeps.
class GapFiller {
public:
    /// Fits the model by expectation-maximisation. Every column must vary. Throws Cancelled.
    GapFiller(const Matrix& samples, const Monitor& monitor);

    /// Fills the gaps. Returns the conditional covariance of the filled cells, summed over the rows: the variance that
    /// the estimates hide. It is empty if there are hundreds of variables, or more variables than training rows.
    Matrix fill(Matrix& samples, const Monitor& monitor = {}) const;

    bool hasConverged() const { return hasConverged_; }

private:
    void learnFrom(const Matrix& filled, const Matrix& hidden, const Monitor& monitor);
    void fillRow(Vector& scaled, const std::vector<int>& gaps, Matrix& hidden) const;

    bool isWide_;
    bool hasConverged_ = false;
    Scaling scaling_;
    Matrix axes_;
    Vector signalShares_; ///< The fraction of each axis's variance that is not noise.
    double noise_ = 1;
};

} // namespace retort
