#include "numerics/linear/echelon.h"

#include "numerics/random.h"

#include <bit>

namespace retort {
namespace {

/// A pivot is at least this fraction of the largest entry that its row could pivot on.
constexpr double rowPivotThreshold = 0.25;
/// A pivot below this fraction of its row's largest entry gives way to a much stronger one in another row.
constexpr double weakPivotRatio = 0.01;

/// A pseudo-random factor of either sign and of magnitude 0.5 to 1. Equal arguments give equal factors.
double randomFactor(int column, double value) {
    const double draw = uniformDraw(std::bit_cast<std::uint64_t>(value), column);
    return draw < 0.5 ? draw - 1 : draw;
}

const RowEntry* entryIn(const SparseRow& row, int column) {
    const auto found = std::ranges::lower_bound(row, column, {}, &RowEntry::column);
    return found != row.end() && found->column == column ? &*found : nullptr;
}

RowEntry quotientOf(const RowEntry& entry, const RowEntry& pivot) {
    const double factor = entry.value / pivot.value;
    return {entry.column, factor, (entry.perturbation - factor * pivot.perturbation) / pivot.value};
}

RowEntry minusProduct(RowEntry entry, const RowEntry& factor, const RowEntry& other) {
    const double product = factor.value * other.value;
    const double rounding = 0.5 * randomFactor(other.column, product) * product;
    const double perturbation =
        entry.perturbation - factor.value * other.perturbation - factor.perturbation * other.value + rounding;
    return {other.column, entry.value - product, std::abs(perturbation) > std::abs(rounding) ? perturbation : rounding};
}

} // namespace

RowEntry originalEntry(int column, double value, double size) {
    return {column, value, randomFactor(column, value + size) * std::max(size, std::abs(value))};
}

double dot(const SparseRow& row, const Vector& values) {
    double sum = 0;
    for (const RowEntry& entry : row) {
        sum += entry.column < values.size() ? entry.value * values[entry.column] : 0;
    }
    return sum;
}

Echelon::Echelon(std::vector<SparseRow> rows, Vector scales)
    : rows_(std::move(rows)), scales_(std::move(scales)), orderOfColumn_(scales_.size() + 1, -1),
      isPivotRow_(rows_.size()), rowsOfColumn_(orderOfColumn_.size()), counts_(orderOfColumn_.size()) {
    for (int row = 0; row < rowCount(); ++row) {
        for (const RowEntry& entry : rows_[row]) {
            rowsOfColumn_[entry.column].push_back(row);
            ++counts_[entry.column];
        }
    }
}

double Echelon::weightOf(const RowEntry& entry) const {
    return entry.column < scales_.size() ? std::abs(entry.value) * scales_[entry.column] : 0;
}

double Echelon::relativeWeight(int row, int column) const {
    const RowEntry* own = entryIn(rows_[row], column);
    if (own == nullptr || isPivotRow_[row]) {
        return 0;
    }
    double largest = 0;
    for (const RowEntry& entry : rows_[row]) {
        largest = std::max(largest, weightOf(entry));
    }
    return weightOf(*own) / largest;
}

Echelon::Pivot Echelon::choosePivot(int row, int end) const {
    const std::span<const RowEntry> choices(rows_[row].begin(),
                                            std::ranges::lower_bound(rows_[row], end, {}, &RowEntry::column));
    const auto weight = [this](const RowEntry& entry) { return weightOf(entry); };
    const double least = rowPivotThreshold * weightOf(*std::ranges::max_element(choices, {}, weight));
    const int column = std::ranges::min_element(choices, {}, [&](const RowEntry& entry) {
                           return std::tuple(weightOf(entry) < least, counts_[entry.column], -weightOf(entry));
                       })->column;
    Pivot pivot{row, column};
    if (const double own = relativeWeight(row, column); own < weakPivotRatio) {
        double best = own / weakPivotRatio;
        for (const int other : rowsOfColumn_[column]) {
            if (const double ratio = relativeWeight(other, column); ratio > best) {
                best = ratio;
                pivot.row = other;
            }
        }
    }
    return pivot;
}

void Echelon::subtract(int row, Pivot pivot) {
    const SparseRow& pivotRow = rows_[pivot.row];
    const SparseRow& old = rows_[row];
    const RowEntry factor = quotientOf(*entryIn(old, pivot.column), *entryIn(pivotRow, pivot.column));
    SparseRow merged;
    merged.reserve(old.size() + pivotRow.size());
    auto next = old.begin();
    for (const RowEntry& other : pivotRow) {
        for (; next != old.end() && next->column < other.column; ++next) {
            merged.push_back(*next);
        }
        const bool wasThere = next != old.end() && next->column == other.column;
        const RowEntry entry = minusProduct(wasThere ? *next++ : RowEntry(), factor, other);
        const bool stays = other.column == scales_.size() || (other.column != pivot.column && !entry.isRounding());
        counts_[other.column] += static_cast<int>(stays) - static_cast<int>(wasThere);
        if (stays) {
            merged.push_back(entry);
        }
        if (stays && !wasThere) {
            rowsOfColumn_[other.column].push_back(row);
        }
    }
    merged.insert(merged.end(), next, old.end());
    rows_[row] = std::move(merged);
    subtractions_.push_back({row, pivot.row, factor.value});
}

void Echelon::eliminate(Pivot pivot, int end) {
    orderOfColumn_[pivot.column] = sizeOf(pivots_);
    pivots_.push_back(pivot);
    isPivotRow_[pivot.row] = true;
    waiting_.erase({sizeOf(rows_[pivot.row]), pivot.row});
    for (const RowEntry& entry : rows_[pivot.row]) {
        --counts_[entry.column];
    }
    for (const int row : rowsOfColumn_[pivot.column]) {
        if (isPivotRow_[row] || entryIn(rows_[row], pivot.column) == nullptr) {
            continue;
        }
        waiting_.erase({sizeOf(rows_[row]), row});
        subtract(row, pivot);
        if (!rows_[row].empty() && rows_[row].front().column < end) {
            waiting_.emplace(sizeOf(rows_[row]), row);
        }
    }
}

int Echelon::eliminateBefore(int end) {
    for (const int row : nonPivotRows()) {
        if (!rows_[row].empty() && rows_[row].front().column < end) {
            waiting_.emplace(sizeOf(rows_[row]), row);
        }
    }
    while (!waiting_.empty()) {
        eliminate(choosePivot(waiting_.begin()->second, end), end);
    }
    return sizeOf(pivots_);
}

std::vector<int> Echelon::nonPivotRows() const {
    std::vector<int> rows;
    for (int row = 0; row < rowCount(); ++row) {
        if (!isPivotRow_[row]) {
            rows.push_back(row);
        }
    }
    return rows;
}

SparseRow Echelon::reduced(const SparseRow& other, int pivotCount) const {
    // The columns to be eliminated come first and in their order, and a pivot's row holds only later ones.
    const auto keyOf = [&](int column) {
        const int order = orderOfColumn_[column];
        return order >= 0 && order < pivotCount ? order : pivotCount + column;
    };
    std::map<int, RowEntry> entries;
    for (const RowEntry& entry : other) {
        entries[keyOf(entry.column)] = entry;
    }
    while (!entries.empty() && entries.begin()->first < pivotCount) {
        const auto [order, first] = *entries.begin();
        const SparseRow& pivotRow = rows_[pivots_[order].row];
        const RowEntry factor = quotientOf(first, *entryIn(pivotRow, first.column));
        for (const RowEntry& given : pivotRow) {
            const auto place = entries.try_emplace(keyOf(given.column)).first;
            place->second = minusProduct(place->second, factor, given);
            if (given.column == first.column || place->second.isRounding()) {
                entries.erase(place);
            }
        }
    }
    SparseRow rest(entries.size());
    std::ranges::transform(entries, rest.begin(), [](const auto& keyed) { return keyed.second; });
    return rest;
}

void Echelon::backSubstitute(Vector& values, int pivotCount) const {
    for (int order = pivotCount - 1; order >= 0; --order) {
        const auto [row, column] = pivots_[order];
        values[column] = 0;
        double sum = 0;
        double terms = 0;
        for (const RowEntry& entry : rows_[row]) {
            const double term = entry.column < values.size() ? entry.value * values[entry.column] : 0;
            sum += term;
            terms += std::abs(term);
        }
        values[column] = std::abs(sum) > 1e-14 * terms ? -sum / entryIn(rows_[row], column)->value : 0;
    }
}

Vector Echelon::weightsOfOriginalRows(Vector weights) const {
    std::for_each(subtractions_.rbegin(), subtractions_.rend(), [&weights](const Subtraction& step) {
        const double product = step.factor * weights[step.row];
        const RowEntry rest{0, weights[step.pivotRow] - product, product};
        weights[step.pivotRow] = rest.isRounding() ? 0 : rest.value;
    });
    return weights;
}

} // namespace retort
