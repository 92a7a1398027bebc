#include "numerics/linear/left_null_space.h"

#include "support/basics.h"

#include <cmath>
#include <set>

namespace retort {
namespace {

constexpr double echelonPivotThreshold = 1e-2;

void dropRounding(PreciseRow& row) {
    std::erase_if(row, [](const auto& entry) { return !(entry.second.significance() > 1); });
}

void addMultiple(PreciseRow& sum, const PreciseNumber& factor, const PreciseRow& row) {
    for (const auto& [place, value] : row) {
        PreciseNumber& entry = sum[place];
        entry = entry + factor * value;
    }
}

PreciseRow combinationOf(const PreciseRow& weights, const std::vector<PreciseRow>& rows) {
    PreciseRow sum;
    for (const auto& [row, weight] : weights) {
        addMultiple(sum, weight, rows[row]);
    }
    dropRounding(sum);
    return sum;
}

/// Gaussian elimination that takes the sparsest column first, and remembers its multipliers.
class RowElimination {
public:
    explicit RowElimination(std::vector<PreciseRow> rows)
        : rows_(std::move(rows)), rowSizes_(rows_.size()), multipliers_(rows_.size()), isPivot_(rows_.size()) {
        for (int row = 0; row < sizeOf(rows_); ++row) {
            for (const auto& [column, value] : rows_[row]) {
                columns_[column].insert(row);
                rowSizes_[row] = std::max(rowSizes_[row], std::abs(value.value()));
            }
        }
        for (const auto& [column, members] : columns_) {
            waiting_.emplace(sizeOf(members), column);
        }
    }

    std::vector<int> run(double minSignificance) {
        std::vector<int> pivotColumns;
        while (!waiting_.empty()) {
            const int column = waiting_.extract(waiting_.begin()).value().second;
            PreciseRow entries;
            for (const int row : columns_[column]) {
                entries[row] = rows_[row].extract(column).mapped();
            }
            dropRounding(entries);
            const auto sizeOfEntry = [&](const auto& entry) {
                return entry.second.significance() > minSignificance
                           ? std::abs(entry.second.value()) / rowSizes_[entry.first]
                           : 0;
            };
            if (const auto pivot = std::ranges::max_element(entries, {}, sizeOfEntry);
                pivot != entries.end() && sizeOfEntry(*pivot) > 0) {
                clear(pivot->first, entries);
                pivotColumns.push_back(column);
            }
        }
        return pivotColumns;
    }

    /// One null vector for each row that has not been a pivot, by back-substitution of the multipliers.
    std::vector<PreciseRow> nullVectors() const {
        std::vector<PreciseRow> vectors;
        for (int row = 0; row < sizeOf(rows_); ++row) {
            if (isPivot_[row]) {
                continue;
            }
            PreciseRow& vector = vectors.emplace_back(PreciseRow{{row, PreciseNumber::exact(1)}});
            for (PreciseRow bySteps = multipliers_[row]; !bySteps.empty();) {
                const auto last = bySteps.extract(std::prev(bySteps.end()));
                if (last.mapped().significance() > 1) {
                    vector[pivotRows_[last.key()]] = last.mapped();
                    addMultiple(bySteps, last.mapped(), multipliers_[pivotRows_[last.key()]]);
                }
            }
        }
        return vectors;
    }

private:
    void clear(int pivotRow, PreciseRow entries) {
        const PreciseNumber pivot = entries.extract(pivotRow).mapped();
        for (const auto& [column, value] : rows_[pivotRow]) {
            std::set<int>& members = columns_[column];
            waiting_.erase({sizeOf(members), column});
            members.erase(pivotRow);
            for (const auto& [row, entry] : entries) {
                members.insert(row);
            }
            waiting_.emplace(sizeOf(members), column);
        }
        for (const auto& [row, entry] : entries) {
            addMultiple(rows_[row], multipliers_[row][sizeOf(pivotRows_)] = -entry / pivot, rows_[pivotRow]);
        }
        pivotRows_.push_back(pivotRow);
        isPivot_[pivotRow] = true;
    }

    std::vector<PreciseRow> rows_;
    std::vector<double> rowSizes_;
    std::vector<PreciseRow> multipliers_; ///< For each row, its multiplier in each step.
    std::vector<bool> isPivot_;
    std::vector<int> pivotRows_;
    std::map<int, std::set<int>> columns_;
    std::set<std::pair<int, int>> waiting_; ///< The columns still to be eliminated, as (entries, column).
};

int echelonPivotOf(const PreciseRow& vector, std::span<const double> rowSizes) {
    const auto sizeOfEntry = [&](const auto& entry) {
        return rowSizes.empty() ? 1 : std::abs(entry.second.value()) * rowSizes[entry.first];
    };
    const double largest = sizeOfEntry(*std::ranges::max_element(vector, {}, sizeOfEntry));
    return std::find_if(vector.rbegin(), vector.rend(),
                        [&](const auto& entry) { return !(sizeOfEntry(entry) < echelonPivotThreshold * largest); })
        ->first;
}

} // namespace

LeftNullSpace::LeftNullSpace(std::span<const int> rows) {
    for (const int row : rows) {
        basis_.push_back({{row, PreciseNumber::exact(1)}});
    }
}

std::vector<int> LeftNullSpace::restrictTo(const std::vector<PreciseRow>& matrix, double minSignificance) {
    std::vector<PreciseRow> images(basis_.size());
    std::ranges::transform(basis_, images.begin(),
                           [&matrix](const PreciseRow& weights) { return combinationOf(weights, matrix); });
    RowElimination elimination(std::move(images));
    std::vector<int> pivotColumns = elimination.run(minSignificance);
    if (!pivotColumns.empty()) {
        std::vector<PreciseRow> kept = elimination.nullVectors();
        for (PreciseRow& vector : kept) {
            vector = combinationOf(vector, basis_);
        }
        std::erase_if(kept, [](const PreciseRow& vector) { return vector.empty(); });
        basis_ = std::move(kept);
    }
    return pivotColumns;
}

std::map<int, PreciseRow> LeftNullSpace::echelonBasis(std::span<const double> rowSizes) const {
    std::vector<PreciseRow> vectors = basis_;
    std::vector<int> pivots(vectors.size(), -1);
    for (int k = 0; k < sizeOf(vectors); ++k) {
        if (vectors[k].empty()) {
            continue;
        }
        const int pivot = pivots[k] = echelonPivotOf(vectors[k], rowSizes);
        const PreciseNumber divisor = vectors[k].extract(pivot).mapped();
        for (auto& [place, value] : vectors[k]) {
            value = value / divisor;
        }
        for (PreciseRow& other : vectors) {
            if (const auto entry = other.extract(pivot)) {
                addMultiple(other, -entry.mapped(), vectors[k]);
                dropRounding(other);
            }
        }
        vectors[k][pivot] = PreciseNumber::exact(1);
    }
    std::map<int, PreciseRow> basis;
    for (int k = 0; k < sizeOf(vectors); ++k) {
        if (pivots[k] >= 0) {
            basis[pivots[k]] = std::move(vectors[k]);
        }
    }
    return basis;
}

} // namespace retort
