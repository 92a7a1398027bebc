#pragma once

#include "numerics/linear/sparse_matrix.h"

namespace retort {

/// The diagonal blocks of the block triangular form, each as ascending indices. The eigenvalues of a matrix are those
/// of these blocks.
std::vector<std::vector<int>> irreducibleBlocks(const SparseShape& shape);

/// A maximum matching: for each row, a distinct column in which it has an entry, or -1 if it is unmatched.
std::vector<int> matchedColumns(const Sparsity& pattern);

} // namespace retort
