#include "numerics/sparse_blocks.h"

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

} // namespace retort
