#include "model/graph/elimination.h"

#include "model/model_limits.h"

#include <map>
#include <set>

namespace retort {
namespace {

/// A diagonal entry is preferred as the pivot if it is at least this fraction of the largest in its column.
constexpr double pivotThreshold = 0.01;
/// An entry below this fraction of the terms that went into it is rounding error.
constexpr double cancellationTolerance = 1e-12;

/// The same elimination on numbers, which chooses the pivots.
class NumericElimination {
public:
    NumericElimination(const Sparsity& pattern, std::span<const double> entries)
        : rows_(pattern.size()), columns_(pattern.size()), rowSizes_(pattern.size(), 1e-300) {
        pattern.forEachEntry([&](int entry, int row, int column) {
            const double value = std::isfinite(entries[entry]) ? entries[entry] : 2 + std::sin(entry);
            rows_[row][column] = {value, std::abs(value)};
            columns_[column].insert(row);
            rowSizes_[row] = std::max(rowSizes_[row], std::abs(value));
        });
        for (int column = 0; column < pattern.size(); ++column) {
            waiting_.emplace(sizeOf(columns_[column]), column);
        }
    }

    int takeSparsestColumn() { return waiting_.extract(waiting_.begin()).value().second; }

    /// Threshold pivoting: the diagonal row if it is large enough, or else that of the largest entry; -1 if all are
    /// zero.
    int pivotRowOf(int column) const {
        const auto sizeIn = [&](int row) {
            const Entry& entry = rows_[row].at(column);
            return std::abs(entry.value) > cancellationTolerance * entry.termSizes
                       ? std::abs(entry.value) / rowSizes_[row]
                       : 0;
        };
        const auto largest = std::ranges::max_element(columns_[column], {}, sizeIn);
        if (largest == columns_[column].end() || sizeIn(*largest) == 0) {
            return -1;
        }
        return columns_[column].contains(column) && sizeIn(column) >= pivotThreshold * sizeIn(*largest) ? column
                                                                                                        : *largest;
    }

    /// Eliminates a column, and returns the rows that it was eliminated from.
    std::vector<int> clear(int pivotRow, int column) {
        columns_[column].erase(pivotRow);
        std::vector<int> cleared(columns_[column].begin(), columns_[column].end());
        const double pivot = rows_[pivotRow].extract(column).mapped().value;
        work_ += static_cast<double>(cleared.size() * rows_[pivotRow].size());
        if (2 * work_ > limits::operations) {
            throw GraphTooLarge(
                limitMessage("solving the model's steady equations", limits::operations, "operation").text);
        }
        for (const auto& [other, entry] : rows_[pivotRow]) {
            waiting_.erase({sizeOf(columns_[other]), other});
            columns_[other].erase(pivotRow);
            columns_[other].insert(cleared.begin(), cleared.end());
            waiting_.emplace(sizeOf(columns_[other]), other);
        }
        for (const int row : cleared) {
            const double factor = rows_[row].extract(column).mapped().value / pivot;
            for (const auto& [other, entry] : rows_[pivotRow]) {
                rows_[row][other].value -= factor * entry.value;
                rows_[row][other].termSizes += std::abs(factor * entry.value);
            }
        }
        return cleared;
    }

private:
    struct Entry {
        double value = 0;
        double termSizes = 0;
    };

    std::vector<std::map<int, Entry>> rows_;
    std::vector<std::set<int>> columns_;
    std::vector<double> rowSizes_;
    std::set<std::pair<int, int>> waiting_; ///< The number of entries, and the column.
    double work_ = 0;
};

} // namespace

Elimination::Elimination(const Sparsity& pattern, std::span<const double> typicalEntries) : pattern_(pattern) {
    NumericElimination numeric(pattern, typicalEntries);
    while (sizeOf(pivots_) < pattern.size()) {
        const int column = numeric.takeSparsestColumn();
        const int row = numeric.pivotRowOf(column);
        if (row < 0) {
            undetermined_ = column;
            return;
        }
        pivots_.push_back({row, column, numeric.clear(row, column)});
    }
}

NodeIds Elimination::solve(Graph& graph, const NodeIds& entries, NodeIds rightSide) const {
    std::vector<std::map<int, NodeId>> rows(pattern_.size());
    pattern_.forEachEntry([&](int entry, int row, int column) { rows[row][column] = entries[entry]; });
    const auto subtractProduct = [&graph](NodeId& from, NodeId a, NodeId b) {
        from = a == Graph::zero || b == Graph::zero
                   ? from
                   : graph.make(Operation::Subtract, from, graph.make(Operation::Multiply, a, b));
    };
    NodeIds inverses(rows.size());
    for (const auto& [row, column, clearedRows] : pivots_) {
        inverses[row] = graph.make(Operation::Divide, Graph::one, rows[row].extract(column).mapped());
        for (const int cleared : clearedRows) {
            const NodeId entry = rows[cleared].extract(column).mapped();
            const NodeId factor = entry == Graph::zero ? entry : graph.make(Operation::Multiply, entry, inverses[row]);
            for (const auto& [other, value] : rows[row]) {
                subtractProduct(rows[cleared][other], factor, value);
            }
            subtractProduct(rightSide[cleared], factor, rightSide[row]);
        }
    }
    NodeIds solution(rows.size());
    std::for_each(pivots_.rbegin(), pivots_.rend(), [&](const Pivot& pivot) {
        for (const auto& [other, value] : rows[pivot.row]) {
            subtractProduct(rightSide[pivot.row], value, solution[other]);
        }
        solution[pivot.column] = graph.make(Operation::Multiply, rightSide[pivot.row], inverses[pivot.row]);
    });
    return solution;
}

PivotedSolution solveWithPivoting(Graph& graph, const Sparsity& pattern, const NodeIds& entries,
                                  const NodeIds& rightSide) {
    const int size = pattern.size();
    const Formula zero{&graph, Graph::zero};
    // Each row ends with its right side and with its largest entry, which scales its pivots.
    std::vector<std::vector<Formula>> rows(size, std::vector<Formula>(size + 2, zero));
    pattern.forEachEntry([&](int entry, int row, int column) {
        rows[row][column].id = entries[entry];
        rows[row][size].id = rightSide[row];
        rows[row].back() = rows[row].back().apply(Operation::Maximum, rows[row][column].apply(Operation::Absolute));
    });
    Formula sign = zero.number(1);
    for (int column = 0; column < size; ++column) {
        std::vector<Formula>& top = rows[column];
        for (int row = column + 1; row < size; ++row) {
            const Formula swaps = (top[column].apply(Operation::Absolute) * rows[row].back())
                                      .isBelow(rows[row][column].apply(Operation::Absolute) * top.back());
            for (int k = column; k < size + 2; ++k) {
                std::tie(top[k], rows[row][k]) =
                    std::pair(swaps.choose(rows[row][k], top[k]), swaps.choose(top[k], rows[row][k]));
            }
            sign = swaps.choose(-sign, sign);
        }
        sign = sign * (zero.isBelow(top[column]) - top[column].isBelow(zero));
        for (int row = column + 1; row < size; ++row) {
            const Formula factor = rows[row][column] / top[column];
            for (int k = column + 1; k <= size; ++k) {
                rows[row][k] = rows[row][k] - factor.apply(Operation::Chain, top[k]);
            }
        }
    }
    PivotedSolution solution{NodeIds(size), sign.id};
    for (int row = size - 1; row >= 0; --row) {
        Formula rest = rows[row][size];
        for (int k = row + 1; k < size; ++k) {
            rest = rest - rows[row][k].apply(Operation::Chain, {&graph, solution.values[k]});
        }
        solution.values[row] = (zero.number(1) / rows[row][row]).apply(Operation::Chain, rest).id;
    }
    return solution;
}

} // namespace retort
