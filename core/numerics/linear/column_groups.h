#pragma once

#include "numerics/linear/sparsity.h"

namespace retort {

/// The columns of a pattern in a few groups, within each of which no two have an entry in the same row. One evaluation
/// of a function then shows the effect of each unknown of a group apart (Curtis, Powell and Reid 1974).
std::vector<std::vector<int>> independentColumnGroups(const Sparsity& pattern);

} // namespace retort
