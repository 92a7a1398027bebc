#include "numerics/integrators/branch_signs.h"

#include "numerics/linear/sparse_blocks.h"

#include <numeric>

namespace retort {

BranchSigns::BranchSigns(OdeSystem& system, int first)
    : system_(system), first_(first),
      whole_{std::make_shared<const SparseShape>(system.sparsity()), Vector::Zero(system.sparsity().entryCount())},
      blockOf_(whole_.size() - first) {
    std::vector<int> algebraic(blockOf_.size());
    std::iota(algebraic.begin(), algebraic.end(), first);
    part_ = whole_.part(algebraic);
    std::vector<int> placeInBlock(blockOf_.size());
    for (const std::vector<int>& members : irreducibleBlocks(*part_.shape)) {
        for (int i = 0; i < sizeOf(members); ++i) {
            blockOf_[members[i]] = sizeOf(blocks_);
            placeInBlock[members[i]] = i;
        }
        blocks_.emplace_back();
    }
    std::vector<Sparsity> patterns(blocks_.size());
    part_.shape->sparsity.forEachEntry([&](int entry, int row, int column) {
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
    system_.jacobian(time, states, spanOf(whole_.values));
    int next = 0;
    whole_.forEachEntry([&](int row, int column, double value) {
        if (row >= first_ && column >= first_) {
            part_.values[next++] = value;
        }
    });
    for (Block& block : blocks_) {
        if (!block.matrix.shape) {
            const double slope = part_.values[block.entries.front()];
            block.sign = static_cast<int>(slope > 0) - static_cast<int>(slope < 0);
        } else if (block.matrix.values != part_.values(block.entries)) {
            block.matrix.values = part_.values(block.entries);
            block.sign = factors_.factor(block.matrix) ? factors_.determinantSign() : 0;
        }
    }
}

void BranchSigns::settleAt(double time, std::span<const double> states) {
    evaluate(time, states);
    keepSigns();
}

bool BranchSigns::moveTo(double time, std::span<const double> states) {
    evaluate(time, states);
    if (hasAnyTurned()) {
        return false;
    }
    keepSigns();
    return true;
}

bool BranchSigns::hasTurned(int algebraic) const {
    const Block& block = blocks_[blockOf_[algebraic]];
    return block.sign * block.rightSign < 0;
}

bool BranchSigns::hasAnyTurned() const {
    return std::ranges::any_of(blocks_, [](const Block& block) { return block.sign * block.rightSign < 0; });
}

void BranchSigns::keepSigns() {
    for (Block& block : blocks_) {
        block.rightSign = block.sign == 0 ? block.rightSign : block.sign;
    }
}

} // namespace retort
