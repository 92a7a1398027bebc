#pragma once

#include "numerics/linear/precise_number.h"

#include <map>
#include <span>
#include <vector>

namespace retort {

/// A sparse row, or the weights of a combination of rows, by index.
using PreciseRow = std::map<int, PreciseNumber>;

/// The common left null space of several matrices, which are given one by one.
class LeftNullSpace {
public:
    /// The space starts as all combinations of these rows.
    explicit LeftNullSpace(std::span<const int> rows);

    /// Keeps the combinations that vanish in this matrix too, by sparse elimination. A column is left to later matrices
    /// if its pivot is less significant than asked for. Returns the columns that were pivots.
    std::vector<int> restrictTo(const std::vector<PreciseRow>& matrix, double minSignificance);

    /// Adds the basis of another space, which must be independent of this one.
    void include(const LeftNullSpace& other) { basis_.insert(basis_.end(), other.basis_.begin(), other.basis_.end()); }

    int dimension() const { return static_cast<int>(basis_.size()); }

    /// The reduced row echelon basis, keyed by pivot: each vector has 1 at its own pivot and 0 at the others. The pivot
    /// is the last entry that, times the size of its row, is not far below the largest. Without sizes it is the last
    /// entry.
    std::map<int, PreciseRow> echelonBasis(std::span<const double> rowSizes) const;

private:
    std::vector<PreciseRow> basis_;
};

} // namespace retort
