#include "dynamics/steady/sparse_jacobian.h"

namespace retort {

JacobianAssembly::JacobianAssembly(const Sparsity& sparsity, const Coordinates& coordinates) {
    std::vector<int> coordinateOf(sparsity.size(), -1);
    for (int i = 0; i < coordinates.size(); ++i) {
        coordinateOf[coordinates.independent[i]] = i;
    }
    const auto addColumn = [&](int state, int coordinate, double weight) {
        for (int entry = sparsity.columnStarts[state]; entry < sparsity.columnStarts[state + 1]; ++entry) {
            if (const int row = coordinateOf[sparsity.rows[entry]]; row >= 0) {
                shares_.push_back({coordinate, row, entry, weight});
            }
        }
    };
    for (int i = 0; i < coordinates.size(); ++i) {
        addColumn(coordinates.independent[i], i, 1);
    }
    for (const ConservationLaw& law : coordinates.laws) {
        for (const ConservationLaw::Term& term : law.terms) {
            addColumn(law.state, term.coordinate, term.weight);
        }
    }
    std::ranges::stable_sort(shares_, {}, [](const Share& share) { return std::pair(share.column, share.row); });
    Sparsity pattern;
    pattern.columnStarts.resize(coordinates.size() + 1);
    const Share* previous = nullptr;
    for (Share& share : shares_) {
        if (previous == nullptr || previous->column != share.column || previous->row != share.row) {
            pattern.rows.push_back(share.row);
        }
        share.target = pattern.entryCount() - 1;
        pattern.columnStarts[share.column + 1] = pattern.entryCount();
        previous = &share;
    }
    shape_ = std::make_shared<const SparseShape>(std::move(pattern));
}

void JacobianAssembly::assemble(std::span<const double> entries, SparseMatrix& out) const {
    out.shape = shape_;
    out.values.setZero(shape_->sparsity.entryCount());
    for (const Share& share : shares_) {
        out.values[share.target] += share.weight * entries[share.entry];
    }
}

void JacobianAssembly::addTo(Matrix& out, std::span<const double> entries) const {
    for (const Share& share : shares_) {
        out(share.row, share.column) += share.weight * entries[share.entry];
    }
}

} // namespace retort
