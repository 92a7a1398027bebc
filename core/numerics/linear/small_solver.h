#pragma once

#include "numerics/lane_arithmetic.h"
#include "numerics/linear/sparsity.h"

#include <span>
#include <vector>

namespace retort {

/// Gaussian elimination in place, on doubles or on Lanes. At the sizes of a small model, Eigen spends most of its time
/// on choosing among its kernels. Rows are swapped only where a pivot is poor, which keeps the lanes together and
/// preserves the zeros of a band.
template <class Value>
class SmallSolver {
public:
    /// The pattern must include the diagonal.
    explicit SmallSolver(const Sparsity& pattern)
        : size_(pattern.size()), factors_(size_ * size_), weights_(size_), rowEnds_(size_), columnEnds_(size_),
          extents_(size_) {
        std::vector<int> ownEnds(size_);
        pattern.forEachEntry([&](int /*entry*/, int row, int column) {
            rowEnds_[column] = std::max(rowEnds_[column], row + 1);
            ownEnds[row] = std::max(ownEnds[row], column + 1);
        });
        for (int k = 1; k < size_; ++k) {
            rowEnds_[k] = std::max(rowEnds_[k], rowEnds_[k - 1]);
            ownEnds[k] = std::max(ownEnds[k], ownEnds[k - 1]);
        }
        std::ranges::transform(rowEnds_, columnEnds_.begin(), [&ownEnds](int rowEnd) { return ownEnds[rowEnd - 1]; });
    }

    void clear() { std::ranges::fill(factors_, Value{}); }
    Value& at(int row, int column) { return factors_[row * size_ + column]; }

    /// `weights` make the rows comparable. A singular matrix gives solutions that are not finite.
    void factor(std::span<const Value> weights) {
        std::ranges::copy(weights, weights_.begin());
        swaps_.clear();
        for (int k = 0; k < size_; ++k) {
            extents_[k].first = k;
        }
        for (int k = 0; k < size_; ++k) {
            choosePivots(k);
            Value* const pivotRow = &at(k, 0);
            int end = columnEnds_[k];
            while (end > k + 1 && isZeroThroughout(pivotRow[end - 1])) {
                --end;
            }
            extents_[k].second = end;
            const Value reciprocal = pivotRow[k] = 1 / pivotRow[k];
            for (int i = k + 1; i < rowEnds_[k]; ++i) {
                if (Value* const row = &at(i, 0); !isZeroThroughout(row[k])) {
                    extents_[i].first = std::min(extents_[i].first, k);
                    const Value multiplier = row[k] = row[k] * reciprocal;
                    for (int j = k + 1; j < end; ++j) {
                        row[j] = row[j] - multiplier * pivotRow[j];
                    }
                }
            }
        }
    }

    void solveInPlace(std::span<Value> values) const {
        for (const Swap& swap : swaps_) {
            swapLane(values[swap.row], values[swap.other], swap.lane);
        }
        for (int i = 1; i < size_; ++i) {
            const Value* const row = &factors_[i * size_];
            Value rest = values[i];
            for (int j = extents_[i].first; j < i; ++j) {
                rest = rest - row[j] * values[j];
            }
            values[i] = rest;
        }
        for (int i = size_ - 1; i >= 0; --i) {
            const Value* const row = &factors_[i * size_];
            Value rest = values[i];
            for (int j = extents_[i].second - 1; j > i; --j) {
                rest = rest - row[j] * values[j];
            }
            values[i] = rest * row[i];
        }
    }

private:
    static constexpr double pivotThreshold = 0.01;

    struct Swap {
        int row;
        int other;
        int lane;
    };

    static void swapLane(Value& a, Value& b, int lane) {
        const double first = laneOf(a, lane);
        setLane(a, lane, laneOf(b, lane));
        setLane(b, lane, first);
    }

    Value weightedSize(int row, int column) { return magnitudeOf(at(row, column)) * weights_[row]; }

    void choosePivots(int k) {
        Value best{};
        for (int i = k + 1; i < rowEnds_[k]; ++i) {
            best = greaterOf(best, weightedSize(i, k));
        }
        const Value shortfall = pivotThreshold * best - weightedSize(k, k);
        for (int lane = 0; lane < lanesIn<Value>; ++lane) {
            if (!(laneOf(shortfall, lane) > 0)) {
                continue;
            }
            int other = k + 1;
            while (other + 1 < rowEnds_[k] && laneOf(weightedSize(other, k), lane) != laneOf(best, lane)) {
                ++other;
            }
            for (int j = 0; j < size_; ++j) {
                swapLane(at(k, j), at(other, j), lane);
            }
            swapLane(weights_[k], weights_[other], lane);
            extents_[k].first = extents_[other].first = std::min(extents_[k].first, extents_[other].first);
            swaps_.push_back({k, other, lane});
        }
    }

    int size_;
    std::vector<Value> factors_; ///< Row by row, with the pivots' reciprocals.
    std::vector<Value> weights_;
    std::vector<int> rowEnds_;                 ///< The end of the rows that each pivot can affect.
    std::vector<int> columnEnds_;              ///< The end of the columns that each pivot can affect.
    std::vector<std::pair<int, int>> extents_; ///< The range of nonzero columns in each row.
    std::vector<Swap> swaps_;
};

} // namespace retort
