#include "reconciliation/fit_search.h"

namespace retort {
namespace {

/// Changing many bounds at once is quick but may cycle. After these rounds only the first wrong bound is changed.
constexpr int roundsInBlocks = 12;
constexpr int mostSingleRounds = 2000;
constexpr int mostConflicts = 5;
constexpr double boundTolerance = 1e-11;

class BoundSearch {
public:
    BoundSearch(const FitProblem& problem, const Vector& unknowns, const std::vector<SparseRow>& rows, int errorCount)
        : system_(problem.system()), unknowns_(unknowns), scales_(problem.scalesAt(unknowns)), rows_(rows),
          errorCount_(errorCount) {}

    /// Solves with `step.active`, and returns the changes to that set: a side to activate, or 0 to release the bound.
    ActiveBounds solve(BoundedStep& step) const {
        std::vector<SparseRow> rows = rows_;
        for (const auto& [unknown, side] : step.active) {
            rows.push_back({originalEntry(unknown, 1),
                            originalEntry(system_.unknownCount() + errorCount_,
                                          unknowns_[unknown] - boundOf(unknown, side), scales_[unknown])});
        }
        const Adjustment adjustment(std::move(rows), scales_, errorCount_);
        step.unknowns = unknowns_ + adjustment.step();
        step.errors = adjustment.errors();
        step.conflicts.clear();
        ActiveBounds changes;
        const std::vector<int> contradicted = adjustment.contradictedRows();
        for (const int row : std::span(contradicted).first(std::min(sizeOf(contradicted), mostConflicts))) {
            const Vector weights = adjustment.combinationOf(row);
            const ActiveBounds loose = boundsWhere(step.active, weights, -1);
            if (loose.empty()) {
                step.conflicts.push_back({rowsIn(weights), boundsWhere(step.active, weights, 1)});
            } else {
                changes[loose.begin()->first] = 0;
            }
        }
        if (!changes.empty()) {
            return changes;
        }
        const Vector multipliers = adjustment.multipliers();
        // Bounds in a conflict stay as they are, or the iteration would cycle.
        const bool isStuck =
            std::ranges::any_of(step.conflicts, [](const Conflict& one) { return !one.bounds.empty(); });
        return isStuck ? changes : changesFor(step, multipliers);
    }

    double boundOf(int unknown, int side) const {
        const Range bounds = system_.unknowns()[unknown].bounds;
        return side > 0 ? bounds.high : bounds.low;
    }

private:
    ActiveBounds changesFor(BoundedStep& step, const Vector& multipliers) const {
        ActiveBounds changes = boundsWhere(step.active, multipliers, -1);
        for (auto& [unknown, side] : changes) {
            side = 0;
        }
        for (int unknown = 0; unknown < system_.unknownCount(); ++unknown) {
            for (const int side : {-1, 1}) {
                if (side * (step.unknowns[unknown] - boundOf(unknown, side)) > boundTolerance * scales_[unknown] &&
                    !step.active.contains(unknown)) {
                    changes[unknown] = side;
                }
            }
        }
        if (changes.empty()) {
            step.active = boundsWhere(step.active, multipliers, 1);
        }
        return changes;
    }

    /// The active bounds whose multiplier has this sign: 1 for those that bind, and -1 for those to release.
    ActiveBounds boundsWhere(const ActiveBounds& active, const Vector& weights, int sign) const {
        ActiveBounds found;
        int row = sizeOf(rows_);
        for (const auto& [unknown, side] : active) {
            if (sign * side * weights[row++] > 0) {
                found[unknown] = side;
            }
        }
        return found;
    }

    std::vector<int> rowsIn(const Vector& weights) const {
        std::vector<int> rows;
        for (int row = 0; row < system_.equationCount(); ++row) {
            if (weights[row] != 0) {
                rows.push_back(row);
            }
        }
        return rows;
    }

    const BalanceSystem& system_;
    const Vector& unknowns_;
    Vector scales_;
    const std::vector<SparseRow>& rows_;
    int errorCount_;
};

} // namespace

BoundedStep boundedStep(const FitProblem& problem, const Vector& unknowns, const std::vector<SparseRow>& rows,
                        int errorCount, ActiveBounds active, const Monitor& monitor) {
    const BoundSearch search(problem, unknowns, rows, errorCount);
    BoundedStep step{.active = std::move(active), .hasConverged = false};
    for (int round = 0; round < roundsInBlocks + mostSingleRounds && !step.hasConverged; ++round) {
        monitor.throwIfCancelled();
        ActiveBounds changes = search.solve(step);
        step.hasConverged = changes.empty();
        if (round >= roundsInBlocks && !changes.empty()) {
            changes = {*changes.begin()};
        }
        for (const auto& [unknown, side] : changes) {
            step.active[unknown] = side;
        }
        std::erase_if(step.active, [](const auto& bound) { return bound.second == 0; });
    }
    for (const auto& [unknown, side] : step.active) {
        step.unknowns[unknown] = search.boundOf(unknown, side);
    }
    step.unknowns = problem.system().clamped(std::move(step.unknowns));
    return step;
}

} // namespace retort
