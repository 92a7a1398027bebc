#pragma once

#include "numerics/linear/sparse_matrix.h"

namespace retort {

/// The sets of unknowns, each ascending, that all act on each other. The eigenvalues of a matrix are those of these
/// parts of it.
std::vector<std::vector<int>> irreducibleBlocks(const SparseShape& shape);

/// For each row of a square pattern a column of its own in which it has an entry; -1 for the rows that are left over.
std::vector<int> matchedColumns(const Sparsity& pattern);

} // namespace retort
