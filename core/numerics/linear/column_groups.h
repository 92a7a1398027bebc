#pragma once

#include "numerics/linear/sparsity.h"

namespace retort {

/// Partitions the columns into a few groups, within each of which no two have an entry in the same row. One function
/// evaluation then gives the finite differences for a whole group (Curtis, Powell and Reid 1974).
std::vector<std::vector<int>> independentColumnGroups(const Sparsity& pattern);

} // namespace retort
