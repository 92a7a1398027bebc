#pragma once

#include "numerics/linear/matrix.h"
#include "numerics/linear/sparsity.h"

#include <memory>

namespace retort {

/// An order of the unknowns in which all entries of a pattern lie near the diagonal, as those of a field along one
/// coordinate do.
struct Band {
    /// Null if the band would be too wide to be quicker than KLU.
    static std::shared_ptr<const Band> of(const Sparsity& pattern);

    std::vector<int> placeOf; ///< The position of each unknown in that order.
    int below = 1;            ///< The lower and upper bandwidths, at least 1 each.
    int above = 1;
};

/// LU factors of a band matrix, for doubles and complex numbers. With a few entries a row, most of KLU's time goes
/// into its indices.
template <class Scalar>
class BandFactors {
public:
    using Values = Eigen::Matrix<Scalar, Eigen::Dynamic, 1>;

    /// Factors matrix - shift I. False if that is exactly singular.
    bool factor(std::shared_ptr<const Band> band, const Sparsity& pattern, const Vector& entries, Scalar shift);

    Values solve(const Values& rightSide) const;
    Values solveTransposed(const Values& rightSide) const;

    /// The signed pivots, whose product is the determinant.
    Values pivots() const;

private:
    void scaleRows();
    bool eliminate(int k);

    /// A pointer to the diagonal entry of a row, so that its index is the distance from the diagonal.
    Scalar* rowAt(int place) { return &rows_[place * width_ + band_->below]; }
    const Scalar* rowAt(int place) const { return &rows_[place * width_ + band_->below]; }

    std::shared_ptr<const Band> band_;
    int size_ = 0;
    int width_ = 0;
    int upperWidth_ = 0; ///< The bandwidth of U, which grows once rows are swapped.
    /// Each row holds the multipliers, then the pivot's reciprocal, and then the row of U divided by its pivot.
    std::vector<Scalar> rows_;
    std::vector<double> rowScales_;
    std::vector<int> swaps_; ///< How far below each pivot was found.
};

} // namespace retort
