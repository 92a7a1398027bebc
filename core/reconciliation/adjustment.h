#pragma once

#include "numerics/linear/row_space.h"

namespace retort {

/// The shortest errors e, and a step d, with which rows A d + B e + c all come to zero. The columns are those of d,
/// then those of e, and then c. Eliminating d is the projection that takes the unmeasured variables out of the
/// balances; the rows that are then left are the redundancy. What the rows leave open of d is zero.
class Adjustment {
public:
    /// `scales` are the sizes of the unknowns.
    Adjustment(std::vector<SparseRow> rows, const Vector& scales, int errorCount);

    int redundancy() const { return sizeOf(echelon_.pivots()) - stepPivots_; }
    const Vector& step() const { return step_; }
    const Vector& errors() const { return errors_; }

    /// The space in which the errors can be seen.
    const RowSpace& checked() const { return checked_; }

    /// The rows that follow from others, and those that the others contradict. Both are passed over.
    std::vector<int> dependentRows() const { return echelon_.leftOver(); }
    std::vector<int> contradictedRows() const;

    /// For such a row, the weights of the rows that sum to nothing but a constant, which is not negative.
    Vector combinationOf(int row) const;

    /// How half the squared errors change with each row's constant.
    Vector multipliers() const;

    /// The variance of a function of d and e with this gradient; NaN if the rows leave it open.
    double varianceOf(const SparseRow& gradient) const;

private:
    RowEntry constantOf(int row) const;
    SparseRow errorPartOf(const SparseRow& row) const;
    std::vector<SparseRow> redundantRows();

    int unknownCount_;
    int errorCount_;
    Echelon echelon_;
    int stepPivots_;
    RowSpace checked_;
    Vector weights_; ///< Of the redundant rows.
    Vector errors_;
    Vector step_;
};

} // namespace retort
