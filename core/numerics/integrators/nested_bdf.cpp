#include "numerics/integrators/algebraic_solver.h"
#include "numerics/integrators/root_tracker.h"
#include "numerics/linear/column_groups.h"

#include <optional>
#include <utility>

namespace retort {
namespace {

/// The most states that may all be coupled. Each of them costs the Jacobian one more solution of the algebraic
/// equations.
constexpr int maxCoupledStates = 200;
/// For this many steps after a point where two solutions cross, the integrator may take either of them.
constexpr int stepsThroughCrossing = 4;
/// The most steps that may run into the end of a solution without advancing time.
constexpr int maxBlockedSteps = 10;

/// The Jacobian pattern of the first `count` states once the others are eliminated. Nothing if it is too dense.
std::optional<Sparsity> reducedPattern(const Sparsity& whole, int count) {
    Sparsity pattern;
    std::vector<int> reachedFrom(whole.size(), -1);
    for (int column = 0; column < count; ++column) {
        for (std::vector<int> waiting{column}; !waiting.empty();) {
            const int next = waiting.back();
            waiting.pop_back();
            for (int entry = whole.columnStarts[next]; entry < whole.columnStarts[next + 1]; ++entry) {
                if (const int row = whole.rows[entry]; std::exchange(reachedFrom[row], column) != column) {
                    (row < count ? pattern.rows : waiting).push_back(row);
                }
            }
        }
        std::sort(pattern.rows.begin() + pattern.columnStarts.back(), pattern.rows.end());
        pattern.columnStarts.push_back(pattern.entryCount());
        if (pattern.entryCount() > maxCoupledStates * std::max(maxCoupledStates, count / 4)) {
            return std::nullopt;
        }
    }
    return pattern;
}

Tolerances reducedTolerances(Tolerances tolerances, int count) {
    tolerances.absolute.resize(count);
    return tolerances;
}

/// The ordinary differential equations that remain when the algebraic states are solved for.
class NestedSystem final : public OdeSystem {
public:
    NestedSystem(OdeSystem& whole, Sparsity sparsity, const Tolerances& tolerances, std::span<const Range> bounds)
        : whole_(whole), sparsity_(std::move(sparsity)), tolerances_(tolerances),
          tracker_(whole, sparsity_.size(), tolerances, bounds), solver_(whole, sparsity_.size()),
          states_(bounds.size()), rates_(bounds.size()) {}

    const Sparsity& sparsity() const override { return sparsity_; }

    void setReferencePoint(double time, std::span<const double> states) { tracker_.setReferencePoint(time, states); }

    void allowCrossing(bool mayCross) { mayCross_ = mayCross; }

    int failures() const { return failures_; }

    /// The algebraic state to blame, if the equations have had no solution at some point.
    std::optional<int> unsolved() const {
        return failures_ > 0 ? std::optional(solver_.leastConvergedState()) : std::nullopt;
    }

    /// Fills in all states from the differential ones.
    bool complete(double time, std::span<const double> differential, std::span<double> states) {
        std::ranges::copy(tracker_.reference(), states.begin());
        std::ranges::copy(differential, states.begin());
        const bool isSolved = (mayCross_ && solveNearby(time, states)) || tracker_.follow(time, states);
        failures_ += isSolved ? 0 : 1;
        return isSolved;
    }

    bool rates(double time, std::span<const double> states, std::span<double> out) noexcept override {
        const bool isDefined = complete(time, states, states_) && whole_.rates(time, states_, rates_);
        std::copy_n(rates_.begin(), out.size(), out.begin());
        return isDefined;
    }

    /// Uses finite differences, which stay finite where the exact derivatives do not. On the tangent of a square root,
    /// Newton's method jumps from h to -h and back. So a derivative that changes that fast within one tolerance is
    /// doubled, which gives the slope of the chord to the root.
    void jacobian(double time, std::span<const double> states, std::span<double> entries) noexcept override {
        std::vector<double> wide(entries.size());
        takeDifferences(time, states, 1e-4, entries);
        takeDifferences(time, states, 1, wide);
        std::ranges::transform(entries, wide, entries.begin(), [](double derivative, double overTolerance) {
            return std::abs(derivative) > 1.1 * std::abs(overTolerance) ? 2 * derivative : derivative;
        });
    }

    void setTolerances(const Tolerances& tolerances) { tolerances_ = tolerances; }

private:
    /// Forward differences, over this fraction of each state's tolerance plus a margin for rounding error.
    void takeDifferences(double time, std::span<const double> states, double fraction, std::span<double> entries) {
        if (groups_.empty()) {
            groups_ = independentColumnGroups(sparsity_);
        }
        std::vector<double> base(states.size());
        std::vector<double> changed(states.size());
        rates(time, states, base);
        for (const std::vector<int>& group : groups_) {
            std::vector<double> moved(states.begin(), states.end());
            for (const int column : group) {
                moved[column] += fraction * (tolerances_.of(column, states[column]) + 1e-7 * std::abs(states[column]));
            }
            const bool isDefined = rates(time, moved, changed);
            for (const int column : group) {
                for (int entry = sparsity_.columnStarts[column]; entry < sparsity_.columnStarts[column + 1]; ++entry) {
                    const int row = sparsity_.rows[entry];
                    entries[entry] = isDefined ? (changed[row] - base[row]) / (moved[column] - states[column]) : 0;
                }
            }
        }
    }

    /// Accepts a solution on any branch, provided that it is close to the given states.
    bool solveNearby(double time, std::span<double> states) {
        std::vector<double> solved(states.begin(), states.end());
        bool isNear = solver_.solve(time, solved, std::vector<Range>(states.size()));
        for (int i = sparsity_.size(); i < sizeOf(states) && isNear; ++i) {
            isNear = std::abs(solved[i] - states[i]) <=
                     1e-2 * (std::abs(states[i]) + tolerances_.absolute[i] / tolerances_.relative);
        }
        if (isNear) {
            std::ranges::copy(solved, states.begin());
        }
        return isNear;
    }

    OdeSystem& whole_;
    Sparsity sparsity_;
    std::vector<std::vector<int>> groups_;
    Tolerances tolerances_;
    RootTracker tracker_;
    AlgebraicSolver solver_;
    bool mayCross_ = false;
    int failures_ = 0;
    std::vector<double> states_;
    std::vector<double> rates_;
};

class NestedBdf final : public Integrator {
public:
    NestedBdf(OdeSystem& system, Sparsity sparsity, const Tolerances& tolerances, std::span<const Range> bounds)
        : count_(sparsity.size()), system_(system, std::move(sparsity), tolerances, bounds),
          inner_(makeBdf(system_, reducedTolerances(tolerances, count_))) {}

    void restart(double time, std::span<const double> states, double firstStep) override {
        states_.assign(states.begin(), states.end());
        system_.setReferencePoint(time, states);
        inner_->restart(time, states.first(count_), firstStep);
        lastCrossing_ = notANumber;
    }

    StepOutcome step(double stopTime) override {
        const double from = time();
        StepOutcome outcome = takeStep(stopTime);
        // The solution may cross another here instead of ending, as that of F c = F c0 does where F passes zero.
        if (outcome != StepOutcome::Advanced && !(std::abs(from - lastCrossing_) <= 1e-5 * from)) {
            lastCrossing_ = from;
            freeSteps_ = stepsThroughCrossing;
            inner_->restart(from, std::span(states_).first(count_), 1e-7 * (from > 0 ? from : stopTime));
            outcome = takeStep(stopTime);
        }
        return outcome;
    }

    void setTolerances(const Tolerances& tolerances) override {
        inner_->setTolerances(reducedTolerances(tolerances, count_));
        system_.setTolerances(tolerances);
    }

    double time() const override { return inner_->time(); }
    double lastStep() const override { return inner_->lastStep(); }
    std::span<const double> states() const override { return states_; }

    void interpolate(double time, std::span<double> out) const override {
        std::vector<double> differential(count_);
        inner_->interpolate(time, differential);
        system_.complete(time, differential, out);
    }

    int leastAccurateState() const override { return system_.unsolved().value_or(inner_->leastAccurateState()); }

private:
    StepOutcome takeStep(double stopTime) {
        system_.allowCrossing(freeSteps_ > 0);
        const double from = time();
        const int failuresBefore = system_.failures();
        const StepOutcome outcome = inner_->step(stopTime);
        blockedSteps_ =
            time() - from > 1e-11 * from ? 0 : blockedSteps_ + (system_.failures() > failuresBefore ? 1 : 0);
        if (blockedSteps_ > maxBlockedSteps) {
            blockedSteps_ = 0;
            return StepOutcome::NoConvergence;
        }
        std::vector<double> reached(states_.size());
        if (outcome != StepOutcome::Advanced || !system_.complete(time(), inner_->states(), reached)) {
            return outcome == StepOutcome::Advanced ? StepOutcome::NoConvergence : outcome;
        }
        states_ = std::move(reached);
        system_.setReferencePoint(time(), states_);
        freeSteps_ = std::max(0, freeSteps_ - 1);
        return outcome;
    }

    int count_;
    mutable NestedSystem system_; ///< Interpolation also solves the algebraic equations.
    std::unique_ptr<Integrator> inner_;
    std::vector<double> states_;
    double lastCrossing_ = notANumber;
    int freeSteps_ = 0;
    int blockedSteps_ = 0;
};

} // namespace

std::unique_ptr<Integrator> makeNestedBdf(OdeSystem& system, const Tolerances& tolerances, int firstAlgebraic,
                                          std::span<const Range> bounds) {
    std::optional<Sparsity> pattern = reducedPattern(system.sparsity(), firstAlgebraic);
    return pattern ? std::make_unique<NestedBdf>(system, std::move(*pattern), tolerances, bounds) : nullptr;
}

} // namespace retort
