#pragma once

#include "numerics/linear/row_space.h"

namespace retort {

/// The linear reconciliation problem: minimise |e|^2 subject to A d + B e + c = 0, for a step d in the unknowns and
/// normalised errors e. A row holds the columns of d, of e, and then c. Eliminating d projects out the unmeasured
/// variables, and the rows that remain are the redundancy. Undetermined components of d are zero.
class Adjustment {
public:
    /// `scales` are the sizes of the unknowns.
    Adjustment(std::vector<SparseRow> rows, const Vector& scales, int errorCount);

    int redundancy() const { return sizeOf(echelon_.pivots()) - stepPivots_; }
    const Vector& step() const { return step_; }
    const Vector& errors() const { return errors_; }

    /// The row space of the redundant rows. Only the part of an error in it can be detected.
    const RowSpace& redundancySpace() const { return redundancySpace_; }

    /// The rows that depend on others, and those among them that are inconsistent. The solution ignores both.
    std::vector<int> dependentRows() const { return echelon_.nonPivotRows(); }
    std::vector<int> contradictedRows() const;

    /// For a dependent row, the weights of a combination of rows that leaves only a constant, which is not negative.
    Vector combinationOf(int row) const;

    /// The Lagrange multipliers: the derivative of |e|^2 / 2 by each row's constant.
    Vector multipliers() const;

    /// The variance of a function of d and e with this gradient; NaN if it is unobservable.
    double varianceOf(const SparseRow& gradient) const;

private:
    RowEntry constantOf(int row) const;
    SparseRow errorPartOf(const SparseRow& row) const;
    std::vector<SparseRow> redundantRows();

    int unknownCount_;
    int errorCount_;
    Echelon echelon_;
    int stepPivots_;
    RowSpace redundancySpace_;
    Vector weights_; ///< The multipliers of the redundant rows.
    Vector errors_;
    Vector step_;
};

} // namespace retort
