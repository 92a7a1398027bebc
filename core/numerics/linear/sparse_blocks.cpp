#include "numerics/linear/sparse_blocks.h"

#include <suitesparse/btf.h>
#include <suitesparse/klu.h>

namespace retort {

std::vector<std::vector<int>> irreducibleBlocks(const SparseShape& shape) {
    const auto& ordering = *static_cast<const klu_symbolic*>(shape.ordering.get());
    std::vector<std::vector<int>> blocks(ordering.nblocks);
    for (int i = 0; i < ordering.nblocks; ++i) {
        blocks[i].assign(ordering.Q + ordering.R[i], ordering.Q + ordering.R[i + 1]);
        std::ranges::sort(blocks[i]);
    }
    return blocks;
}

std::vector<int> matchedColumns(const Sparsity& pattern) {
    Sparsity writable = pattern;
    std::vector<int> columns(pattern.size());
    std::vector<int> workspace(5 * columns.size());
    double work = 0;
    btf_maxtrans(pattern.size(), pattern.size(), writable.columnStarts.data(), writable.rows.data(), 0, &work,
                 columns.data(), workspace.data());
    return columns;
}

} // namespace retort
