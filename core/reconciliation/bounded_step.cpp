#include "reconciliation/bounded_step.h"

namespace retort {
namespace {

/// Changing many bounds at once is quick, but may go round in circles. Changing the first that is wrong cannot.
constexpr int roundsInBlocks = 12;
constexpr int mostSingleRounds = 2000;
constexpr int mostConflicts = 5;

class BoundSearch {
public:
    BoundSearch(const FitProblem& problem, const Vector& unknowns, const std::vector<SparseRow>& rows, int errorCount)
        : system_(problem.system()), unknowns_(unknowns), scales_(problem.scalesAt(unknowns)), rows_(rows),
          errorCount_(errorCount) {}

    /// Solves with `step.held`, and returns the changes that those need: a side to hold, or 0 to let go.
    HeldBounds solve(BoundedStep& step) const {
        std::vector<SparseRow> rows = rows_;
        for (const auto& [unknown, side] : step.held) {
            rows.push_back(
                {givenEntry(unknown, 1), givenEntry(system_.unknownCount() + errorCount_,
                                                    unknowns_[unknown] - boundOf(unknown, side), scales_[unknown])});
        }
        const Adjustment adjustment(std::move(rows), scales_, errorCount_);
        step.unknowns = unknowns_ + adjustment.step();
        step.errors = adjustment.errors();
        step.conflicts.clear();
        HeldBounds changes;
        const std::vector<int> contradicted = adjustment.contradictedRows();
        for (const int row : std::span(contradicted).first(std::min(sizeOf(contradicted), mostConflicts))) {
            const Vector weights = adjustment.combinationOf(row);
            const HeldBounds loose = boundsWhere(step.held, weights, -1);
            if (loose.empty()) {
                step.conflicts.push_back({rowsIn(weights), boundsWhere(step.held, weights, 1)});
            } else {
                changes[loose.begin()->first] = 0;
            }
        }
        if (!changes.empty()) {
            return changes;
        }
        const Vector multipliers = adjustment.multipliers();
        // Bounds in a conflict stay as they are, or the search would go round in circles.
        const bool isStuck =
            std::ranges::any_of(step.conflicts, [](const Conflict& one) { return !one.bounds.empty(); });
        return isStuck ? changes : changesFor(step, multipliers);
    }

    double boundOf(int unknown, int side) const {
        const Range bounds = system_.unknowns()[unknown].bounds;
        return side > 0 ? bounds.high : bounds.low;
    }

private:
    HeldBounds changesFor(BoundedStep& step, const Vector& multipliers) const {
        HeldBounds changes = boundsWhere(step.held, multipliers, -1);
        for (auto& [unknown, side] : changes) {
            side = 0;
        }
        for (int unknown = 0; unknown < system_.unknownCount(); ++unknown) {
            for (const int side : {-1, 1}) {
                if (side * (step.unknowns[unknown] - boundOf(unknown, side)) > 1e-11 * scales_[unknown] &&
                    !step.held.contains(unknown)) {
                    changes[unknown] = side;
                }
            }
        }
        if (changes.empty()) {
            step.held = boundsWhere(step.held, multipliers, 1);
        }
        return changes;
    }

    /// The bounds that press, with a `sign` of 1, or that pull, with -1.
    HeldBounds boundsWhere(const HeldBounds& held, const Vector& weights, int sign) const {
        HeldBounds found;
        int row = sizeOf(rows_);
        for (const auto& [unknown, side] : held) {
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
                        int errorCount, HeldBounds held, const Monitor& monitor) {
    const BoundSearch search(problem, unknowns, rows, errorCount);
    BoundedStep step{.held = std::move(held), .isSettled = false};
    for (int round = 0; round < roundsInBlocks + mostSingleRounds && !step.isSettled; ++round) {
        monitor.throwIfCancelled();
        HeldBounds changes = search.solve(step);
        step.isSettled = changes.empty();
        if (round >= roundsInBlocks && !changes.empty()) {
            changes = {*changes.begin()};
        }
        for (const auto& [unknown, side] : changes) {
            step.held[unknown] = side;
        }
        std::erase_if(step.held, [](const auto& bound) { return bound.second == 0; });
    }
    for (const auto& [unknown, side] : step.held) {
        step.unknowns[unknown] = search.boundOf(unknown, side);
    }
    step.unknowns = problem.system().clamped(std::move(step.unknowns));
    return step;
}

} // namespace retort
