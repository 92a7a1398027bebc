#pragma once

#include "numerics/null_space.h"
#include "numerics/sparse_matrix.h"

namespace retort {

/// As dependentRows, for the dependences that all the samples share. It finds no more than `most` of them.
std::vector<RowDependence> sharedDependences(const std::vector<SparseSlopes>& samples, int most, double tolerance);

} // namespace retort
