#include "reconciliation/adjustment.h"

namespace retort {
namespace {

Vector withUnitScales(const Vector& scales, int count) {
    Vector all = Vector::Ones(scales.size() + count);
    all.head(scales.size()) = scales;
    return all;
}

} // namespace

Adjustment::Adjustment(std::vector<SparseRow> rows, const Vector& scales, int errorCount)
    : unknownCount_(sizeOf(scales)), errorCount_(errorCount),
      echelon_(std::move(rows), withUnitScales(scales, errorCount)),
      stepPivots_(echelon_.eliminateBefore(unknownCount_)), redundancySpace_(redundantRows(), errorCount) {
    Vector constants(redundancy());
    for (int i = 0; i < redundancy(); ++i) {
        constants[i] = constantOf(echelon_.pivots()[stepPivots_ + i].row).value;
    }
    weights_ = redundancySpace_.weightsFor(constants);
    errors_ = -redundancySpace_.combination(weights_);
    Vector values = Vector::Zero(unknownCount_ + errorCount + 1);
    values.segment(unknownCount_, errorCount) = errors_;
    values[unknownCount_ + errorCount] = 1;
    echelon_.backSubstitute(values, stepPivots_);
    step_ = values.head(unknownCount_);
}

std::vector<SparseRow> Adjustment::redundantRows() {
    std::vector<SparseRow> rows(echelon_.eliminateBefore(unknownCount_ + errorCount_) - stepPivots_);
    for (int i = 0; i < sizeOf(rows); ++i) {
        rows[i] = errorPartOf(echelon_.row(echelon_.pivots()[stepPivots_ + i].row));
    }
    return rows;
}

RowEntry Adjustment::constantOf(int row) const {
    const SparseRow& entries = echelon_.row(row);
    return !entries.empty() && entries.back().column == unknownCount_ + errorCount_ ? entries.back() : RowEntry();
}

SparseRow Adjustment::errorPartOf(const SparseRow& row) const {
    SparseRow part;
    for (const RowEntry& entry : row) {
        if (entry.column < unknownCount_ + errorCount_) {
            part.push_back({entry.column - unknownCount_, entry.value, entry.perturbation});
        }
    }
    return part;
}

std::vector<int> Adjustment::contradictedRows() const {
    std::vector<int> rows = dependentRows();
    std::erase_if(rows, [this](int row) { return constantOf(row).isRounding(); });
    return rows;
}

Vector Adjustment::combinationOf(int row) const {
    return echelon_.weightsOfOriginalRows(std::copysign(1.0, constantOf(row).value) *
                                          Vector::Unit(echelon_.rowCount(), row));
}

Vector Adjustment::multipliers() const {
    Vector weights = Vector::Zero(echelon_.rowCount());
    for (int i = 0; i < redundancy(); ++i) {
        weights[echelon_.pivots()[stepPivots_ + i].row] = weights_[i];
    }
    return echelon_.weightsOfOriginalRows(std::move(weights));
}

double Adjustment::varianceOf(const SparseRow& gradient) const {
    const SparseRow rest = echelon_.reduced(gradient, stepPivots_);
    return !rest.empty() && rest.front().column < unknownCount_ ? notANumber
                                                                : redundancySpace_.squaredDistance(errorPartOf(rest));
}

} // namespace retort
