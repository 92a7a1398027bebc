#pragma once

#include "numerics/linear/matrix.h"
#include "support/basics.h"

#include <set>

namespace retort {

struct RowEntry {
    int column = 0;
    double value = 0;
    /// How the value would move if all that went into it were off by a random share of order 1. An entry that is far
    /// smaller than this is what rounding has left of a zero, whatever the units.
    double drift = 0;

    bool isRounding() const { return std::abs(value) <= 1e-10 * std::abs(drift); }
};

/// Its columns ascend.
using SparseRow = std::vector<RowEntry>;

/// An entry as it is given. `size` is that of the terms whose sum it is, if they are larger than it.
RowEntry givenEntry(int column, double value, double size = 0);

double dot(const SparseRow& row, const Vector& values);

/// Sparse Gaussian elimination of a matrix of any shape and rank. It tells zeros by cancellation; a library's
/// rank-revealing QR compares with norms, and so depends on the units of the rows and columns.
class Echelon {
public:
    struct Pivot {
        int row = 0;
        int column = 0;
    };

    /// `scales` are the sizes of the unknowns, by which pivots are chosen. One further column may hold right sides.
    Echelon(std::vector<SparseRow> rows, Vector scales);

    /// Eliminates the columns before `end` from all rows that are not pivots yet. Returns the number of pivots so far.
    int eliminateBefore(int end);

    const std::vector<Pivot>& pivots() const { return pivots_; }
    const SparseRow& row(int index) const { return rows_[index]; }
    int rowCount() const { return sizeOf(rows_); }

    /// The rows without a pivot.
    std::vector<int> leftOver() const;

    /// What remains of another row when the first `pivotCount` pivots have been eliminated from it.
    SparseRow reduced(const SparseRow& other, int pivotCount) const;

    /// Sets the values in the columns of the first `pivotCount` pivots so that their rows come to zero.
    void backSubstitute(Vector& values, int pivotCount) const;

    /// For a combination of the rows as they are, the weights of the rows as they were given.
    Vector weightsOfGiven(Vector weights) const;

private:
    struct Subtraction {
        int row = 0;
        int pivotRow = 0;
        double factor = 0;
    };

    double weightOf(const RowEntry& entry) const;
    double shareInRow(int row, int column) const;
    Pivot choosePivot(int row, int end) const;
    void eliminate(Pivot pivot, int end);
    void subtract(int row, Pivot pivot);

    std::vector<SparseRow> rows_;
    Vector scales_;
    std::vector<Pivot> pivots_;
    std::vector<int> orderOfColumn_; ///< Its place among the pivots, or -1.
    std::vector<bool> isPivotRow_;
    std::vector<std::vector<int>> rowsOfColumn_; ///< May still name rows that have lost the entry.
    std::vector<int> counts_;
    std::set<std::pair<int, int>> waiting_; ///< The length of a row, and the row.
    std::vector<Subtraction> subtractions_;
};

} // namespace retort
