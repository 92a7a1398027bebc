#pragma once

#include "numerics/linear/sparse_matrix.h"

namespace retort::test {

inline SparseMatrix sparseOf(const Matrix& dense) {
    Sparsity pattern;
    std::vector<double> values;
    for (int column = 0; column < dense.cols(); ++column) {
        for (int row = 0; row < dense.rows(); ++row) {
            if (row == column || dense(row, column) != 0) {
                pattern.rows.push_back(row);
                values.push_back(dense(row, column));
            }
        }
        pattern.columnStarts.push_back(pattern.entryCount());
    }
    return {std::make_shared<const SparseShape>(pattern), toVector(values)};
}

} // namespace retort::test
