#pragma once

#include "numerics/linear/matrix.h"
#include "support/monitor.h"

namespace retort {

/// A view of samples in a matrix or in the columns of a table, so that a long table need not be copied. The samples
/// must outlive it.
class SampleView {
public:
    SampleView(const Matrix& samples);

    /// `rows` must be in ascending order. A null column counts as all missing.
    SampleView(std::vector<const double*> columns, std::span<const int> rows);

    Eigen::Index rows() const { return rowCount_; }
    Eigen::Index cols() const { return std::ssize(columns_); }

    Vector column(Eigen::Index index) const;
    Matrix middleRows(Eigen::Index first, Eigen::Index count) const;
    Matrix whole() const { return middleRows(0, rowCount_); }
    bool hasGaps() const;

    /// The rows fall into this many parts, whatever the number of threads. So a sum over the parts in their order does
    /// not depend on it.
    int partCount() const;

    /// Takes the parts in parallel, and within each its stretches of rows in their order. A stretch fits the cache.
    /// Throws Cancelled.
    using StretchVisitor = std::function<void(int part, Eigen::Index first, Eigen::Index count)>;
    void forEachStretch(const Monitor& monitor, const StretchVisitor& visit) const;

    /// As forEachStretch, but hands over a copy of each stretch.
    using BlockVisitor = std::function<void(int part, Eigen::Index first, Matrix block)>;
    void forEachBlock(const Monitor& monitor, const BlockVisitor& visit) const;

private:
    void copy(Eigen::Index column, Eigen::Index first, std::span<double> to) const;

    std::vector<const double*> columns_;
    std::span<const int> rows_; ///< Empty if all rows are used.
    Eigen::Index rowCount_;
};

} // namespace retort
