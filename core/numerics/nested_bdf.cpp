#include "numerics/nested_bdf.h"

#include "numerics/algebraic_solver.h"

namespace retort {
namespace {

/// The rates of the first states, with the others solved for.
class NestedSystem final : public OdeSystem {
public:
    NestedSystem(OdeSystem& whole, int count, std::vector<Range> bounds)
        : whole_(whole), solver_(whole, count), bounds_(std::move(bounds)), states_(bounds_.size()),
          rates_(bounds_.size()) {
        for (int entry = 0; entry < count * count; ++entry) {
            sparsity_.rows.push_back(entry % count);
            sparsity_.columnStarts.resize(entry / count + 2, (entry / count + 1) * count);
        }
    }

    const Sparsity& sparsity() const override { return sparsity_; }

    /// Fills in the algebraic states, starting from those in `states`. A solution outside the bounds counts only if it
    /// is of the same orientation, and so no other branch.
    bool complete(double time, std::span<const double> own, std::span<double> states) {
        std::ranges::copy(own, states.begin());
        if (solver_.search(time, states, bounds_)) {
            return true;
        }
        std::vector<double> outside(states.begin(), states.end());
        const bool isFound = solver_.solve(time, outside, std::vector<Range>(bounds_.size())) &&
                             solver_.orientation(time, outside) == orientation_;
        if (isFound) {
            std::ranges::copy(outside, states.begin());
        }
        return isFound;
    }

    /// Later solutions start from here.
    void settleAt(double time, std::span<const double> states) {
        settled_.assign(states.begin(), states.end());
        const int orientation = solver_.orientation(time, states);
        orientation_ = orientation == 0 ? orientation_ : orientation;
    }

    int worst() const { return solver_.worst(); }

    bool rates(double time, std::span<const double> states, std::span<double> out) noexcept override {
        states_ = settled_;
        const bool isDefined = complete(time, states, states_) && whole_.rates(time, states_, rates_);
        std::copy_n(rates_.begin(), out.size(), out.begin());
        return isDefined;
    }

    /// By differences, which stay finite where the exact slopes do not.
    void jacobian(double time, std::span<const double> states, std::span<double> entries) noexcept override {
        std::vector<double> moved(states.begin(), states.end());
        std::vector<double> base(states.size());
        rates(time, states, base);
        for (std::size_t column = 0; column < states.size(); ++column) {
            const std::span<double> slopes = entries.subspan(column * states.size(), states.size());
            const double step = 1e-8 * std::abs(states[column]) + 1e-14;
            moved[column] += step;
            const bool isDefined = rates(time, moved, slopes);
            moved[column] = states[column];
            std::ranges::transform(slopes, base, slopes.begin(),
                                   [=](double rate, double before) { return isDefined ? (rate - before) / step : 0; });
        }
    }

private:
    OdeSystem& whole_;
    AlgebraicSolver solver_;
    std::vector<Range> bounds_;
    Sparsity sparsity_;
    std::vector<double> settled_;
    std::vector<double> states_;
    std::vector<double> rates_;
    int orientation_ = 0;
};

class NestedBdf final : public Integrator {
public:
    NestedBdf(OdeSystem& system, const Tolerances& tolerances, int count, std::vector<Range> bounds)
        : count_(count), system_(std::make_unique<NestedSystem>(system, count, std::move(bounds))),
          inner_(makeBdf(*system_,
                         {tolerances.relative, {tolerances.absolute.begin(), tolerances.absolute.begin() + count}})) {}

    void restart(double time, std::span<const double> states, double firstStep) override {
        states_.assign(states.begin(), states.end());
        system_->settleAt(time, states);
        inner_->restart(time, states.first(count_), firstStep);
    }

    StepOutcome step(double stopTime) override {
        const StepOutcome outcome = inner_->step(stopTime);
        if (!system_->complete(time(), inner_->states(), states_)) {
            return StepOutcome::NoConvergence;
        }
        system_->settleAt(time(), states_);
        return outcome;
    }

    double time() const override { return inner_->time(); }
    std::span<const double> states() const override { return states_; }

    void interpolate(double time, std::span<double> out) const override {
        std::vector<double> own(count_);
        inner_->interpolate(time, own);
        std::ranges::copy(states_, out.begin());
        system_->complete(time, own, out);
    }

    int leastAccurateState() const override { return system_->worst(); }

private:
    int count_;
    std::unique_ptr<NestedSystem> system_;
    std::unique_ptr<Integrator> inner_;
    std::vector<double> states_;
};

/// Hands over to the nested method until the next restart.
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

    double time() const override { return current_->time(); }
    std::span<const double> states() const override { return current_->states(); }
    void interpolate(double time, std::span<double> out) const override { current_->interpolate(time, out); }
    int leastAccurateState() const override { return usual_->leastAccurateState(); }

private:
    std::unique_ptr<Integrator> usual_;
    std::unique_ptr<Integrator> nested_;
    Integrator* current_;
    std::vector<double> before_;
};

} // namespace

std::unique_ptr<Integrator> withNestedRescue(std::unique_ptr<Integrator> usual, OdeSystem& system,
                                             const Tolerances& tolerances, int firstAlgebraic,
                                             std::vector<Range> bounds) {
    if (firstAlgebraic > mostNestedStates) {
        return usual;
    }
    return std::make_unique<RescuedBdf>(
        std::move(usual), std::make_unique<NestedBdf>(system, tolerances, firstAlgebraic, std::move(bounds)));
}

} // namespace retort
