#include "numerics/integrators/nested_bdf.h"

#include "numerics/integrators/algebraic_solver.h"
#include "numerics/integrators/root_tracker.h"
#include "numerics/linear/column_groups.h"

#include <optional>
#include <utility>

namespace retort {
namespace {

/// So many states may all act on each other. The Jacobian is taken by differences, at one solution for each of them.
constexpr int mostCoupledStates = 200;

/// After a point where two solutions truly cross, so many steps are free to take either.
constexpr int stepsThroughCrossing = 4;

/// So many steps may run into the end of a solution without moving time.
constexpr int mostCreepingSteps = 10;

/// Which of the first `count` states act on which, directly or through the others. Nothing if that is too many.
std::optional<Sparsity> patternOfFirst(const Sparsity& whole, int count) {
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
        const std::span<int> rows = std::span(pattern.rows).subspan(pattern.columnStarts.back());
        std::ranges::sort(rows);
        pattern.columnStarts.push_back(pattern.entryCount());
        if (pattern.entryCount() > mostCoupledStates * std::max(mostCoupledStates, count / 4)) {
            return std::nullopt;
        }
    }
    return pattern;
}

Tolerances ofFirst(Tolerances tolerances, int count) {
    tolerances.absolute.resize(count);
    return tolerances;
}

/// The rates of the first states, with the others solved for.
class NestedSystem final : public OdeSystem {
public:
    NestedSystem(OdeSystem& whole, Sparsity sparsity, const Tolerances& tolerances, std::span<const Range> bounds)
        : whole_(whole), sparsity_(std::move(sparsity)), tolerances_(tolerances),
          tracker_(whole, sparsity_.size(), tolerances, bounds), solver_(whole, sparsity_.size()),
          states_(bounds.size()), rates_(bounds.size()) {}

    const Sparsity& sparsity() const override { return sparsity_; }

    /// Later solutions start from here.
    void settleAt(double time, std::span<const double> states) { tracker_.settleAt(time, states); }

    void allowCrossing(bool mayCross) { mayCross_ = mayCross; }

    int failures() const { return failures_; }

    /// An algebraic state that has lacked a solution somewhere, if any has.
    std::optional<int> unsolved() const { return failures_ > 0 ? std::optional(solver_.worst()) : std::nullopt; }

    /// Fills in all states from the first ones.
    bool complete(double time, std::span<const double> own, std::span<double> states) {
        std::ranges::copy(tracker_.settled(), states.begin());
        std::ranges::copy(own, states.begin());
        const bool isSolved = (mayCross_ && solveNearby(time, states)) || tracker_.follow(time, states);
        failures_ += isSolved ? 0 : 1;
        return isSolved;
    }

    bool rates(double time, std::span<const double> states, std::span<double> out) noexcept override {
        const bool isDefined = complete(time, states, states_) && whole_.rates(time, states_, rates_);
        std::copy_n(rates_.begin(), out.size(), out.begin());
        return isDefined;
    }

    /// By differences, which stay finite where the exact slopes do not. On the tangent of a square root, Newton's
    /// method jumps from h to -h and back. So where the slopes change that fast within a tolerance they count twice,
    /// which makes them those of the chord to the root.
    void jacobian(double time, std::span<const double> states, std::span<double> entries) noexcept override {
        std::vector<double> wide(entries.size());
        takeDifferences(time, states, 1e-4, entries);
        takeDifferences(time, states, 1, wide);
        std::ranges::transform(entries, wide, entries.begin(), [](double slope, double overTolerance) {
            return std::abs(slope) > 1.1 * std::abs(overTolerance) ? 2 * slope : slope;
        });
    }

    void setTolerances(const Tolerances& tolerances) { tolerances_ = tolerances; }

private:
    /// Over this share of each state's tolerance, or what rounding needs.
    void takeDifferences(double time, std::span<const double> states, double share, std::span<double> entries) {
        if (groups_.empty()) {
            groups_ = independentColumnGroups(sparsity_);
        }
        std::vector<double> base(states.size());
        std::vector<double> changed(states.size());
        rates(time, states, base);
        for (const std::vector<int>& group : groups_) {
            std::vector<double> moved(states.begin(), states.end());
            for (const int column : group) {
                moved[column] += share * (tolerances_.of(column, states[column]) + 1e-7 * std::abs(states[column]));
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

    /// Any solution will do, so long as it is no jump away.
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
        : count_(sparsity.size()),
          system_(std::make_unique<NestedSystem>(system, std::move(sparsity), tolerances, bounds)),
          inner_(makeBdf(*system_, ofFirst(tolerances, count_))) {}

    void restart(double time, std::span<const double> states, double firstStep) override {
        states_.assign(states.begin(), states.end());
        system_->settleAt(time, states);
        inner_->restart(time, states.first(count_), firstStep);
        lastCrossing_ = notANumber;
    }

    StepOutcome step(double stopTime) override {
        const double from = time();
        StepOutcome outcome = takeStep(stopTime);
        // The solution may not end here, but cross another, as that of F c = F c0 does where F passes zero.
        if (outcome != StepOutcome::Advanced && !(std::abs(from - lastCrossing_) <= 1e-5 * from)) {
            lastCrossing_ = from;
            freeSteps_ = stepsThroughCrossing;
            inner_->restart(from, std::span(states_).first(count_), 1e-7 * (from > 0 ? from : stopTime));
            outcome = takeStep(stopTime);
        }
        return outcome;
    }

    void setTolerances(const Tolerances& tolerances) override {
        inner_->setTolerances(ofFirst(tolerances, count_));
        system_->setTolerances(tolerances);
    }

    double time() const override { return inner_->time(); }
    double lastStep() const override { return inner_->lastStep(); }
    std::span<const double> states() const override { return states_; }

    void interpolate(double time, std::span<double> out) const override {
        std::vector<double> own(count_);
        inner_->interpolate(time, own);
        system_->complete(time, own, out);
    }

    int leastAccurateState() const override { return system_->unsolved().value_or(inner_->leastAccurateState()); }

private:
    StepOutcome takeStep(double stopTime) {
        system_->allowCrossing(freeSteps_ > 0);
        const double from = time();
        const int failuresBefore = system_->failures();
        const StepOutcome outcome = inner_->step(stopTime);
        creepingSteps_ =
            time() - from > 1e-11 * from ? 0 : creepingSteps_ + (system_->failures() > failuresBefore ? 1 : 0);
        if (creepingSteps_ > mostCreepingSteps) {
            creepingSteps_ = 0;
            return StepOutcome::NoConvergence;
        }
        std::vector<double> reached(states_.size());
        if (outcome != StepOutcome::Advanced || !system_->complete(time(), inner_->states(), reached)) {
            return outcome == StepOutcome::Advanced ? StepOutcome::NoConvergence : outcome;
        }
        states_ = std::move(reached);
        system_->settleAt(time(), states_);
        freeSteps_ = std::max(0, freeSteps_ - 1);
        return outcome;
    }

    int count_;
    std::unique_ptr<NestedSystem> system_;
    std::unique_ptr<Integrator> inner_;
    std::vector<double> states_;
    double lastCrossing_ = notANumber;
    int freeSteps_ = 0;
    int creepingSteps_ = 0;
};

class RescuedBdf final : public Integrator {
public:
    RescuedBdf(std::unique_ptr<Integrator> usual, std::unique_ptr<Integrator> nested)
        : usual_(std::move(usual)), nested_(std::move(nested)), current_(usual_.get()) {}

    void restart(double time, std::span<const double> states, double firstStep) override {
        current_ = usual_.get();
        usual_->restart(time, states, firstStep);
    }

    StepOutcome step(double stopTime) override {
        if (current_ == usual_.get()) {
            const double from = time();
            before_.assign(states().begin(), states().end());
            if (usual_->step(stopTime) == StepOutcome::Advanced) {
                return StepOutcome::Advanced;
            }
            current_ = nested_.get();
            nested_->restart(from, before_, 0);
        }
        return nested_->step(stopTime);
    }

    void setTolerances(const Tolerances& tolerances) override {
        usual_->setTolerances(tolerances);
        nested_->setTolerances(tolerances);
    }

    double time() const override { return current_->time(); }
    double lastStep() const override { return current_->lastStep(); }
    std::span<const double> states() const override { return current_->states(); }
    void interpolate(double time, std::span<double> out) const override { current_->interpolate(time, out); }
    int leastAccurateState() const override { return current_->leastAccurateState(); }

private:
    std::unique_ptr<Integrator> usual_;
    std::unique_ptr<Integrator> nested_;
    Integrator* current_;
    std::vector<double> before_;
};

} // namespace

std::unique_ptr<Integrator> makeNestedBdf(OdeSystem& system, const Tolerances& tolerances, int firstAlgebraic,
                                          std::span<const Range> bounds) {
    std::optional<Sparsity> pattern = patternOfFirst(system.sparsity(), firstAlgebraic);
    return pattern ? std::make_unique<NestedBdf>(system, std::move(*pattern), tolerances, bounds) : nullptr;
}

std::unique_ptr<Integrator> withRescue(std::unique_ptr<Integrator> usual, std::unique_ptr<Integrator> rescue) {
    return std::make_unique<RescuedBdf>(std::move(usual), std::move(rescue));
}

} // namespace retort
