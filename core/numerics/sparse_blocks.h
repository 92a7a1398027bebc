#pragma once

#include "numerics/sparse_matrix.h"

namespace retort {

/// The sets of unknowns, each ascending, that all act on each other. The eigenvalues of a matrix are those of these
/// parts of it.
std::vector<std::vector<int>> irreducibleBlocks(const SparseShape& shape);

} // namespace retort
