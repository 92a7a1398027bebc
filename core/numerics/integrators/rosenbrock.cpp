#include "numerics/integrators/rodas_step.h"
#include "numerics/integrators/rosenbrock_lanes.h"

#include <optional>
#include <utility>

namespace retort {
namespace {

constexpr int mostRejections = 40;
constexpr int gentleRejections = 3;
constexpr double mostGrowth = 6;

/// One integration: its time, its choice of steps and its interpolant. Others do the arithmetic of its steps.
class StepControl : public Integrator {
public:
    StepControl(OdeSystem& system, Tolerances tolerances)
        : system_(system), tolerances_(std::move(tolerances)), mayDependOnTime_(system.mayDependOnTime()),
          states_(system.sparsity().size()), start_(states_), bend_(states_), skew_(states_), errors_(states_) {}

    void restart(double time, std::span<const double> states, double firstStep) override {
        std::ranges::copy(states, states_.begin());
        origin_ = time_ = time;
        elapsed_ = lastStep_ = 0;
        nextStep_ = firstStep > 0 ? firstStep : nextStep_;
    }

    bool hasOutcomeFor(double stopTime) {
        if (!stopTime_) {
            aimAt(stopTime);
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
        const double done = 1 - rest;
        for (int i = 0; i < sizeOf(out); ++i) {
            out[i] = states_[i] + rest * (start_[i] - states_[i] + done * (bend_[i] + done * skew_[i]));
        }
    }

    int leastAccurateState() const override {
        const auto shareOf = [this](int i) { return std::abs(errors_[i]) / tolerances_.of(i, states_[i]); };
        int worst = 0;
        for (int i = 1; i < sizeOf(states_); ++i) {
            worst = shareOf(i) > shareOf(worst) ? i : worst;
        }
        return worst;
    }

    OdeSystem& system() const { return system_; }
    bool wantsAttempt() const { return stopTime_ && !outcome_; }
    bool isFirstAttempt() const { return rejections_ == 0; }
    double length() const { return arrives() ? left_ : nextStep_; }
    double nudge() const { return nudge_; }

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

    /// Takes the attempt, or shortens the next. `meanSquare` is infinite where it left the domain of the rates.
    template <class Value>
    void judge(const rodas::Step<Value>& step, int lane, double meanSquare) {
        const bool hasArrived = arrives();
        const double tried = length();
        const double error = std::sqrt(meanSquare);
        // The error of a stiff state may hardly fall with the step, until the step is as short as its transient.
        const double greatest = rejections_ == 0 ? mostGrowth : 1;
        const double ceiling = error > 1 && rejections_ >= gentleRejections ? 0.3 : greatest;
        nextStep_ = tried * std::clamp(0.9 / std::sqrt(std::sqrt(error)), 0.1, ceiling);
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
            bend_[i] = laneOf(step.bend[i], lane);
            skew_[i] = laneOf(step.skew[i], lane);
        }
        elapsed_ += tried;
        lastStep_ = tried;
        time_ = hasArrived ? *stopTime_ : std::min(*stopTime_, origin_ + elapsed_);
        outcome_ = StepOutcome::Advanced;
    }

private:
    virtual void attempt() = 0;

    bool arrives() const { return 1.05 * nextStep_ >= left_; }

    void aimAt(double stopTime) {
        stopTime_ = stopTime;
        rejections_ = 0;
        left_ = stopTime - origin_ - elapsed_;
        if (left_ <= 8 * machineEpsilon * (stopTime - origin_)) {
            time_ = stopTime;
            outcome_ = StepOutcome::Advanced;
            return;
        }
        nextStep_ = nextStep_ > 0 ? nextStep_ : 1e-6 * left_;
        // This balances the rounding of t against the bend of the rates over the step.
        const double now = origin_ + elapsed_;
        const double span = std::min(nextStep_, left_);
        nudge_ = mayDependOnTime_ ? (now + std::sqrt(machineEpsilon * (now + span) * span)) - now : 0;
        failIfTooShort();
    }

    void failIfTooShort() {
        if (rejections_ >= mostRejections || !(nextStep_ > 8 * machineEpsilon * elapsed_)) {
            outcome_ = StepOutcome::AccuracyNotMet;
        }
    }

    OdeSystem& system_;
    Tolerances tolerances_;
    bool mayDependOnTime_;
    std::vector<double> states_;
    std::vector<double> start_; ///< Of the last step.
    std::vector<double> bend_;
    std::vector<double> skew_;
    std::vector<double> errors_; ///< Of the last attempt.
    double origin_ = 0;
    double elapsed_ = 0;
    double time_ = 0;
    double lastStep_ = 0;
    double nextStep_ = 0;
    // The step in hand
    std::optional<double> stopTime_;
    std::optional<StepOutcome> outcome_;
    double left_ = 0;
    double nudge_ = 0;
    int rejections_ = 0;
};

/// The integrations that attempt their steps together: one on doubles, or several on Lanes.
template <class Value>
class Team {
public:
    static constexpr int width = lanesIn<Value>;

    Team(const Sparsity& sparsity, LaneSystem* together)
        : step_(sparsity), together_(together), ownStates_(sparsity.size()), ownRates_(sparsity.size()) {}

    void seat(int lane, StepControl* member) { members_.at(lane) = member; }

    void attempt() {
        Value length{};
        Value nudge{};
        Value perNudge{};
        bool isAnyFirst = false;
        for (int lane = 0; lane < width; ++lane) {
            const StepControl* member = members_[lane];
            hopes_[lane] = isUndefined_[lane] = false;
            setLane(length, lane, 1);
            if (member != nullptr && member->wantsAttempt()) {
                hopes_[lane] = true;
                setLane(length, lane, member->length());
                isAnyFirst = isAnyFirst || member->isFirstAttempt();
                member->load(step_, lane);
                setLane(nudge, lane, member->nudge());
                setLane(perNudge, lane, member->nudge() > 0 ? 1 / member->nudge() : 0);
            }
        }
        const bool goesOn = !isAnyFirst || step_.linearise(*this, nudge, perNudge);
        const std::array<bool, width> takesPart = hopes_;
        const Value errors = goesOn ? step_.attempt(*this, length) : Value{};
        for (int lane = 0; lane < width; ++lane) {
            const double error = laneOf(errors, lane);
            if (takesPart[lane]) {
                members_[lane]->judge(step_, lane, isUndefined_[lane] || std::isnan(error) ? infinity : error);
            } else if (isUndefined_[lane]) {
                members_[lane]->failAtStart();
            }
        }
    }

    bool rates(const Value& time, std::span<const Value> states, std::span<Value> out) {
        if constexpr (width == 1) {
            isUndefined_[0] = !members_[0]->system().rates(time, states, out);
            hopes_[0] = !isUndefined_[0];
        } else {
            together_->rates(time, states, out);
            Value doubt{};
            for (const Value& rate : out) {
                doubt = doubt + 0 * rate;
            }
            for (int lane = 0; lane < width && !isZeroThroughout(doubt); ++lane) {
                if (hopes_[lane] && laneOf(doubt, lane) != 0) {
                    askOwnSystem(lane, time, states, out);
                }
            }
        }
        return doesAnyHope();
    }

    void jacobian(const Value& time, std::span<const Value> states, std::span<Value> entries) {
        if constexpr (width == 1) {
            members_[0]->system().jacobian(time, states, entries);
        } else {
            together_->jacobian(time, states, entries);
        }
    }

    bool giveUpBeyond(const Value& errors) {
        for (int lane = 0; lane < width; ++lane) {
            hopes_[lane] = hopes_[lane] && laneOf(errors, lane) <= 1;
        }
        return doesAnyHope();
    }

    /// A lane that has given up keeps its error, as it would if it were alone.
    Value worseOf(Value known, const Value& found) const {
        for (int lane = 0; lane < width; ++lane) {
            if (hopes_[lane] && !(laneOf(found, lane) <= laneOf(known, lane))) {
                setLane(known, lane, laneOf(found, lane));
            }
        }
        return known;
    }

private:
    bool doesAnyHope() const { return std::ranges::count(hopes_, true) > 0; }

    [[gnu::noinline]] void askOwnSystem(int lane, const Value& time, std::span<const Value> states,
                                        std::span<Value> out) {
        std::ranges::transform(states, ownStates_.begin(), [lane](const Value& state) { return laneOf(state, lane); });
        hopes_[lane] = members_[lane]->system().rates(laneOf(time, lane), ownStates_, ownRates_);
        isUndefined_[lane] = !hopes_[lane];
        for (int i = 0; i < sizeOf(out); ++i) {
            setLane(out[i], lane, ownRates_[i]);
        }
    }

    rodas::Step<Value> step_;
    LaneSystem* together_;
    std::array<StepControl*, width> members_{};
    std::array<bool, width> hopes_{};
    std::array<bool, width> isUndefined_{};
    std::vector<double> ownStates_;
    std::vector<double> ownRates_;
};

class Rosenbrock final : public StepControl {
public:
    Rosenbrock(OdeSystem& system, const Tolerances& tolerances)
        : StepControl(system, tolerances), team_(system.sparsity(), nullptr) {
        team_.seat(0, this);
    }

private:
    [[gnu::flatten]] void attempt() override { team_.attempt(); }

    Team<double> team_;
};

// Without fused multiplication and addition, which would round otherwise than a single run does.
#ifdef __x86_64__
[[gnu::target("avx2")]]
#endif
[[gnu::flatten]] void
attemptInLanes(Team<Lanes>& team) {
    team.attempt();
}

class LaneIntegrator final : public StepControl {
public:
    LaneIntegrator(OdeSystem& own, const Tolerances& tolerances, Team<Lanes>& team, LaneSystem& together, int lane)
        : StepControl(own, tolerances), team_(team), together_(together), lane_(lane) {
        team_.seat(lane_, this);
    }

    LaneIntegrator(const LaneIntegrator&) = delete;
    LaneIntegrator& operator=(const LaneIntegrator&) = delete;
    ~LaneIntegrator() override { team_.seat(lane_, nullptr); }

    void restart(double time, std::span<const double> states, double firstStep) override {
        StepControl::restart(time, states, firstStep);
        together_.refresh(lane_);
    }

    bool isReadyFor(double stopTime) override { return hasOutcomeFor(stopTime); }

private:
    void attempt() override { attemptInLanes(team_); }

    Team<Lanes>& team_;
    LaneSystem& together_;
    int lane_;
};

class SharedTeam final : public RosenbrockLanes {
public:
    SharedTeam(LaneSystem& system, const Sparsity& sparsity) : team_(sparsity, &system), system_(system) {}

    std::unique_ptr<Integrator> integratorIn(int lane, OdeSystem& own, const Tolerances& tolerances) override {
        return std::make_unique<LaneIntegrator>(own, tolerances, team_, system_, lane);
    }

    void attempt() override { attemptInLanes(team_); }

private:
    Team<Lanes> team_;
    LaneSystem& system_;
};

} // namespace

std::unique_ptr<Integrator> makeRosenbrock(OdeSystem& system, const Tolerances& tolerances) {
    return std::make_unique<Rosenbrock>(system, tolerances);
}

std::unique_ptr<RosenbrockLanes> makeRosenbrockLanes(LaneSystem& system, const Sparsity& sparsity) {
    return std::make_unique<SharedTeam>(system, sparsity);
}

} // namespace retort
