#pragma once

#include "numerics/linear/matrix.h"
#include "support/basics.h"

#include <set>

namespace retort {

struct RowEntry {
    int column = 0;
    double value = 0;
    /// The change of the value if every input had a random relative error of order 1. A value that is far smaller than
    /// this is a zero with rounding error, whatever the units.
    double perturbation = 0;

    bool isRounding() const { return std::abs(value) <= 1e-10 * std::abs(perturbation); }
};

/// The entries of a row, by ascending column.
using SparseRow = std::vector<RowEntry>;

/// An entry of the original matrix. If it is a sum of larger terms that cancel, `size` is their magnitude.
RowEntry originalEntry(int column, double value, double size = 0);

double dot(const SparseRow& row, const Vector& values);

/// Sparse Gaussian elimination of a matrix of any shape and rank. It recognises zeros by cancellation; a library's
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

    std::vector<int> nonPivotRows() const;

    /// What remains of another row when the first `pivotCount` pivots have been eliminated from it.
    SparseRow reduced(const SparseRow& other, int pivotCount) const;

    /// Sets the values in the columns of the first `pivotCount` pivots so that their rows come to zero.
    void backSubstitute(Vector& values, int pivotCount) const;

    /// Expresses a combination of the eliminated rows as a combination of the original rows.
    Vector weightsOfOriginalRows(Vector weights) const;

private:
    struct Subtraction {
        int row = 0;
        int pivotRow = 0;
        double factor = 0;
    };

    double weightOf(const RowEntry& entry) const;
    double relativeWeight(int row, int column) const;
    Pivot choosePivot(int row, int end) const;
    void eliminate(Pivot pivot, int end);
    void subtract(int row, Pivot pivot);

    std::vector<SparseRow> rows_;
    Vector scales_;
    std::vector<Pivot> pivots_;
    std::vector<int> orderOfColumn_; ///< The position of each column among the pivots, or -1.
    std::vector<bool> isPivotRow_;
    std::vector<std::vector<int>> rowsOfColumn_; ///< May still name rows that have lost the entry.
    std::vector<int> counts_;
    std::set<std::pair<int, int>> waiting_; ///< The rows still to be eliminated, as (length, row).
    std::vector<Subtraction> subtractions_;
};

} // namespace retort
