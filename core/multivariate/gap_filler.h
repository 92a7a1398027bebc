#pragma once

#include "multivariate/scaling.h"
#include "support/monitor.h"

namespace retort {

/// Estimates missing cells from the rest of their row, as their expectation under probabilistic PCA (Tipping and
/// Bishop, 1999). Its rank is generous and its own, so the estimates do not depend on the components that a user keeps.
class GapFiller {
public:
    /// Learns by expectation and maximisation. Every column must vary. Throws Cancelled.
    GapFiller(const Matrix& samples, const Monitor& monitor);

    /// Fills the gaps, and returns the covariance of what the estimates hide, summed over the rows. That is empty for
    /// many variables, or more than there were rows to learn from.
    Matrix fill(Matrix& samples, const Monitor& monitor = {}) const;

    bool hasConverged() const { return hasConverged_; }

private:
    void learnFrom(const Matrix& filled, const Matrix& hidden, const Monitor& monitor);
    void fillRow(Vector& scaled, const std::vector<int>& gaps, Matrix& hidden) const;

    bool isWide_;
    bool hasConverged_ = false;
    Scaling scaling_;
    Matrix axes_;
    Vector signalShares_; ///< Of each axis's variance, what is not noise.
    double noise_ = 1;
};

} // namespace retort
