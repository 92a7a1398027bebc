#pragma once

#include "numerics/linear/precise_number.h"

#include <map>
#include <span>
#include <vector>

namespace retort {

/// A sparse row, or a combination of rows: the entries by their places.
using PreciseRow = std::map<int, PreciseNumber>;

/// The combinations of rows that vanish in every column of several matrices, which are shown to it one by one.
class LeftNullSpace {
public:
    /// It starts as all combinations of these rows.
    explicit LeftNullSpace(std::span<const int> rows);

    /// Keeps the combinations that vanish in this matrix too, by sparse elimination. A column is left to later matrices
    /// if its pivot is less significant than asked for. Returns the columns that were pivots.
    std::vector<int> restrictTo(const std::vector<PreciseRow>& matrix, double leastSignificance);

    /// Adds the combinations of another, which must be independent of these.
    void include(const LeftNullSpace& other) { basis_.insert(basis_.end(), other.basis_.begin(), other.basis_.end()); }

    int dimension() const { return static_cast<int>(basis_.size()); }

    /// The reduced echelon basis, by the pivots: each combination has a 1 at its own and nothing at the others. A pivot
    /// is the last entry that, times the size of its row, is not far below the largest. Without sizes it is the last.
    std::map<int, PreciseRow> echelonBasis(std::span<const double> rowSizes) const;

private:
    std::vector<PreciseRow> basis_;
};

} // namespace retort
