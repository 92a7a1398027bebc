#include "numerics/integrators/branch_signs.h"

#include "numerics/linear/sparse_blocks.h"

namespace retort {

BranchSigns::BranchSigns(AlgebraicEquations& equations)
    : equations_(equations), blockOf_(equations.algebraicBlock().size()) {
    const SparseShape& shape = *equations.algebraicBlock().shape;
    std::vector<int> placeInBlock(blockOf_.size());
    for (const std::vector<int>& members : irreducibleBlocks(shape)) {
        for (int i = 0; i < sizeOf(members); ++i) {
            blockOf_[members[i]] = sizeOf(blocks_);
            placeInBlock[members[i]] = i;
        }
        blocks_.emplace_back();
    }
    std::vector<Sparsity> patterns(blocks_.size());
    shape.sparsity.forEachEntry([&](int entry, int row, int column) {
        if (const int block = blockOf_[row]; block == blockOf_[column]) {
            blocks_[block].entries.push_back(entry);
            patterns[block].rows.push_back(placeInBlock[row]);
            patterns[block].columnStarts.resize(placeInBlock[column] + 2);
            patterns[block].columnStarts.back() = patterns[block].entryCount();
        }
    });
    for (int i = 0; i < sizeOf(blocks_); ++i) {
        if (const int entries = patterns[i].entryCount(); entries > 1) {
            blocks_[i].matrix = {std::make_shared<const SparseShape>(std::move(patterns[i])), Vector::Zero(entries)};
        }
    }
}

void BranchSigns::evaluate(double time, std::span<const double> states) {
    equations_.evaluateJacobian(time, states);
    const Vector& values = equations_.algebraicBlock().values;
    for (Block& block : blocks_) {
        if (!block.matrix.shape) {
            const double derivative = values[block.entries.front()];
            block.sign = static_cast<int>(derivative > 0) - static_cast<int>(derivative < 0);
        } else if (block.matrix.values != values(block.entries)) {
            block.matrix.values = values(block.entries);
            block.sign = factors_.factor(block.matrix) ? factors_.determinantSign() : 0;
        }
    }
}

bool BranchSigns::areKeptAt(double time, std::span<const double> states) {
    evaluate(time, states);
    return std::ranges::none_of(blocks_, &Block::hasFlipped);
}

void BranchSigns::acceptSigns() {
    for (Block& block : blocks_) {
        block.referenceSign = block.sign == 0 ? block.referenceSign : block.sign;
    }
}

} // namespace retort
