#include "numerics/integrators/rodas_step.h"
#include "numerics/integrators/rosenbrock_lanes.h"

#include <optional>
#include <ranges>
#include <utility>

namespace retort {
namespace {

constexpr int maxRejections = 40;
constexpr double stepSafetyFactor = 0.9;
constexpr Range stepFactorRange{0.1, 6}; ///< Limits the ratio of one step length to the last.
/// The error of a stiff state may hardly fall with the step until the step is as short as its transient. So after this
/// many rejections, each further one shortens the step by `forcedStepFactor` at least.
constexpr int rejectionsBeforeForcing = 3;
constexpr double forcedStepFactor = 0.3;

/// The time, step size control and dense output of one integration. A LockstepGroup does the arithmetic of its steps.
class StepControl : public Integrator {
public:
    StepControl(OdeSystem& system, Tolerances tolerances)
        : system_(system), tolerances_(std::move(tolerances)), mayDependOnTime_(system.mayDependOnTime()),
          states_(system.sparsity().size()), start_(states_), quadratic_(states_), cubic_(states_), errors_(states_) {}

    void restart(double time, std::span<const double> states, double firstStep) override {
        std::ranges::copy(states, states_.begin());
        origin_ = time_ = time;
        elapsed_ = lastStep_ = 0;
        nextStep_ = firstStep > 0 ? firstStep : nextStep_;
    }

    bool hasOutcomeFor(double stopTime) {
        if (!stopTime_) {
            beginStep(stopTime);
        }
        return outcome_.has_value();
    }

    StepOutcome step(double stopTime) override {
        while (!hasOutcomeFor(stopTime)) {
            attempt();
        }
        stopTime_.reset();
        return *std::exchange(outcome_, std::nullopt);
    }

    void setTolerances(const Tolerances& tolerances) override { tolerances_ = tolerances; }

    double time() const override { return time_; }
    double lastStep() const override { return lastStep_; }
    std::span<const double> states() const override { return states_; }

    void interpolate(double time, std::span<double> out) const override {
        const double rest =
            time < time_ && lastStep_ > 0 ? std::clamp((origin_ - time + elapsed_) / lastStep_, 0.0, 1.0) : 0;
        const double fraction = 1 - rest;
        for (int i = 0; i < sizeOf(out); ++i) {
            out[i] = states_[i] + rest * (start_[i] - states_[i] + fraction * (quadratic_[i] + fraction * cubic_[i]));
        }
    }

    int leastAccurateState() const override {
        const auto scaledError = [this](int i) { return std::abs(errors_[i]) / tolerances_.of(i, states_[i]); };
        return std::ranges::max(std::views::iota(0, sizeOf(states_)), {}, scaledError);
    }

    OdeSystem& system() const { return system_; }
    bool wantsAttempt() const { return stopTime_ && !outcome_; }
    bool isFirstAttempt() const { return rejections_ == 0; }
    double length() const { return arrives() ? remaining_ : nextStep_; }
    double timeIncrement() const { return timeIncrement_; }

    template <class Value>
    void load(rodas::Step<Value>& step, int lane) const {
        setLane(step.time, lane, origin_ + elapsed_);
        setLane(step.relative, lane, tolerances_.relative);
        for (int i = 0; i < sizeOf(states_); ++i) {
            setLane(step.states[i], lane, states_[i]);
            setLane(step.absolute[i], lane, tolerances_.absolute[i]);
        }
    }

    void failAtStart() { outcome_ = StepOutcome::RatesUndefined; }

    /// Also chooses the next step length. `meanSquare` is infinite if the attempt left the domain of the rates.
    template <class Value>
    void acceptOrReject(const rodas::Step<Value>& step, int lane, double meanSquare) {
        const bool hasArrived = arrives();
        const double tried = length();
        const double error = std::sqrt(meanSquare);
        const double greatest = rejections_ == 0 ? stepFactorRange.high : 1;
        const double ceiling = error > 1 && rejections_ >= rejectionsBeforeForcing ? forcedStepFactor : greatest;
        nextStep_ = tried * std::clamp(stepSafetyFactor / std::sqrt(std::sqrt(error)), stepFactorRange.low, ceiling);
        for (int i = 0; i < sizeOf(states_); ++i) {
            errors_[i] = laneOf(step.lastStage()[i], lane);
        }
        if (error > 1) {
            ++rejections_;
            failIfTooShort();
            return;
        }
        start_.swap(states_);
        for (int i = 0; i < sizeOf(states_); ++i) {
            states_[i] = laneOf(step.trial[i], lane);
            quadratic_[i] = laneOf(step.quadratic[i], lane);
            cubic_[i] = laneOf(step.cubic[i], lane);
        }
        elapsed_ += tried;
        lastStep_ = tried;
        time_ = hasArrived ? *stopTime_ : std::min(*stopTime_, origin_ + elapsed_);
        outcome_ = StepOutcome::Advanced;
    }

private:
    virtual void attempt() = 0;

    bool arrives() const { return 1.05 * nextStep_ >= remaining_; }

    void beginStep(double stopTime) {
        stopTime_ = stopTime;
        rejections_ = 0;
        remaining_ = stopTime - origin_ - elapsed_;
        if (remaining_ <= 8 * machineEpsilon * (stopTime - origin_)) {
            time_ = stopTime;
            outcome_ = StepOutcome::Advanced;
            return;
        }
        nextStep_ = nextStep_ > 0 ? nextStep_ : 1e-6 * remaining_;
        // This increment balances the rounding error of t against the truncation error of the difference.
        const double now = origin_ + elapsed_;
        const double span = std::min(nextStep_, remaining_);
        timeIncrement_ = mayDependOnTime_ ? (now + std::sqrt(machineEpsilon * (now + span) * span)) - now : 0;
        failIfTooShort();
    }

    void failIfTooShort() {
        if (rejections_ >= maxRejections || !(nextStep_ > 8 * machineEpsilon * elapsed_)) {
            outcome_ = StepOutcome::AccuracyNotMet;
        }
    }

    OdeSystem& system_;
    Tolerances tolerances_;
    bool mayDependOnTime_;
    std::vector<double> states_;
    std::vector<double> start_; ///< The states at the start of the last step.
    std::vector<double> quadratic_;
    std::vector<double> cubic_;
    std::vector<double> errors_; ///< The error estimate of the last attempt.
    double origin_ = 0;
    double elapsed_ = 0;
    double time_ = 0;
    double lastStep_ = 0;
    double nextStep_ = 0;
    // The current step
    std::optional<double> stopTime_;
    std::optional<StepOutcome> outcome_;
    double remaining_ = 0;
    double timeIncrement_ = 0;
    int rejections_ = 0;
};

/// The integrations that attempt their steps together: one on doubles, or several on Lanes.
template <class Value>
class LockstepGroup {
public:
    static constexpr int width = lanesIn<Value>;

    LockstepGroup(const Sparsity& sparsity, LaneSystem* laneSystem)
        : step_(sparsity), laneSystem_(laneSystem), ownStates_(sparsity.size()), ownRates_(sparsity.size()) {}

    void assign(int lane, StepControl* member) { members_.at(lane) = member; }

    void attempt() {
        Value length{};
        Value timeIncrement{};
        Value perIncrement{};
        bool isAnyFirst = false;
        for (int lane = 0; lane < width; ++lane) {
            const StepControl* member = members_[lane];
            isActive_[lane] = member != nullptr && member->wantsAttempt();
            isUndefined_[lane] = false;
            setLane(length, lane, 1);
            if (isActive_[lane]) {
                setLane(length, lane, member->length());
                isAnyFirst = isAnyFirst || member->isFirstAttempt();
                member->load(step_, lane);
                setLane(timeIncrement, lane, member->timeIncrement());
                setLane(perIncrement, lane, member->timeIncrement() > 0 ? 1 / member->timeIncrement() : 0);
            }
        }
        const bool isLinearised = !isAnyFirst || step_.linearise(*this, timeIncrement, perIncrement);
        const std::array<bool, width> takesPart = isActive_;
        const Value errors = isLinearised ? step_.attempt(*this, length) : Value{};
        for (int lane = 0; lane < width; ++lane) {
            const double error = laneOf(errors, lane);
            if (takesPart[lane]) {
                members_[lane]->acceptOrReject(step_, lane, isUndefined_[lane] || std::isnan(error) ? infinity : error);
            } else if (isUndefined_[lane]) {
                members_[lane]->failAtStart();
            }
        }
    }

    bool rates(const Value& time, std::span<const Value> states, std::span<Value> out) {
        if constexpr (width == 1) {
            isUndefined_[0] = !members_[0]->system().rates(time, states, out);
            isActive_[0] = !isUndefined_[0];
        } else {
            laneSystem_->rates(time, states, out);
            Value finiteness{}; // Zero in the lanes whose rates are all finite, and NaN in the others.
            for (const Value& rate : out) {
                finiteness = finiteness + 0 * rate;
            }
            for (int lane = 0; lane < width && !isZeroThroughout(finiteness); ++lane) {
                if (isActive_[lane] && laneOf(finiteness, lane) != 0) {
                    evaluateAlone(lane, time, states, out);
                }
            }
        }
        return isAnyActive();
    }

    void jacobian(const Value& time, std::span<const Value> states, std::span<Value> entries) {
        if constexpr (width == 1) {
            members_[0]->system().jacobian(time, states, entries);
        } else {
            laneSystem_->jacobian(time, states, entries);
        }
    }

    bool rejectInaccurate(const Value& errors) {
        for (int lane = 0; lane < width; ++lane) {
            isActive_[lane] = isActive_[lane] && laneOf(errors, lane) <= 1;
        }
        return isAnyActive();
    }

    /// The larger of two errors. A lane that is already rejected keeps its first, as it would if it ran alone.
    Value worseOf(Value known, const Value& found) const {
        for (int lane = 0; lane < width; ++lane) {
            if (isActive_[lane] && !(laneOf(found, lane) <= laneOf(known, lane))) {
                setLane(known, lane, laneOf(found, lane));
            }
        }
        return known;
    }

private:
    bool isAnyActive() const { return std::ranges::count(isActive_, true) > 0; }

    [[gnu::noinline]] void evaluateAlone(int lane, const Value& time, std::span<const Value> states,
                                         std::span<Value> out) {
        std::ranges::transform(states, ownStates_.begin(), [lane](const Value& state) { return laneOf(state, lane); });
        isActive_[lane] = members_[lane]->system().rates(laneOf(time, lane), ownStates_, ownRates_);
        isUndefined_[lane] = !isActive_[lane];
        for (int i = 0; i < sizeOf(out); ++i) {
            setLane(out[i], lane, ownRates_[i]);
        }
    }

    rodas::Step<Value> step_;
    LaneSystem* laneSystem_;
    std::array<StepControl*, width> members_{};
    std::array<bool, width> isActive_{}; ///< Whether the attempt in each lane may still be accepted.
    std::array<bool, width> isUndefined_{};
    std::vector<double> ownStates_;
    std::vector<double> ownRates_;
};

class Rosenbrock final : public StepControl {
public:
    Rosenbrock(OdeSystem& system, const Tolerances& tolerances)
        : StepControl(system, tolerances), group_(system.sparsity(), nullptr) {
        group_.assign(0, this);
    }

private:
    [[gnu::flatten]] void attempt() override { group_.attempt(); }

    LockstepGroup<double> group_;
};

// Fused multiply-add is not enabled, because it would round differently from a single run.
#ifdef __x86_64__
[[gnu::target("avx2")]]
#endif
[[gnu::flatten]] void
attemptInLanes(LockstepGroup<Lanes>& group) {
    group.attempt();
}

class LaneIntegrator final : public StepControl {
public:
    LaneIntegrator(OdeSystem& own, const Tolerances& tolerances, LockstepGroup<Lanes>& group, LaneSystem& laneSystem,
                   int lane)
        : StepControl(own, tolerances), group_(group), laneSystem_(laneSystem), lane_(lane) {
        group_.assign(lane_, this);
    }

    LaneIntegrator(const LaneIntegrator&) = delete;
    LaneIntegrator& operator=(const LaneIntegrator&) = delete;
    ~LaneIntegrator() override { group_.assign(lane_, nullptr); }

    void restart(double time, std::span<const double> states, double firstStep) override {
        StepControl::restart(time, states, firstStep);
        laneSystem_.refresh(lane_);
    }

    bool isReadyFor(double stopTime) override { return hasOutcomeFor(stopTime); }

private:
    void attempt() override { attemptInLanes(group_); }

    LockstepGroup<Lanes>& group_;
    LaneSystem& laneSystem_;
    int lane_;
};

class LockstepLanes final : public RosenbrockLanes {
public:
    LockstepLanes(LaneSystem& system, const Sparsity& sparsity) : group_(sparsity, &system), system_(system) {}

    std::unique_ptr<Integrator> integratorIn(int lane, OdeSystem& own, const Tolerances& tolerances) override {
        return std::make_unique<LaneIntegrator>(own, tolerances, group_, system_, lane);
    }

    void attempt() override { attemptInLanes(group_); }

private:
    LockstepGroup<Lanes> group_;
    LaneSystem& system_;
};

} // namespace

std::unique_ptr<Integrator> makeRosenbrock(OdeSystem& system, const Tolerances& tolerances) {
    return std::make_unique<Rosenbrock>(system, tolerances);
}

std::unique_ptr<RosenbrockLanes> makeRosenbrockLanes(LaneSystem& system, const Sparsity& sparsity) {
    return std::make_unique<LockstepLanes>(system, sparsity);
}

} // namespace retort
