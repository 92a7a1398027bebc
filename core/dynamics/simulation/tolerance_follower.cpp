#include "dynamics/simulation/tolerance_follower.h"

#include <utility>

namespace retort {
namespace {

/// A state is small where its absolute tolerance is this many times its relative one.
constexpr double smallStateRatio = 100;

/// A small state that is below this share of its peak has fallen. Any other is still on its way up from zero.
constexpr double fallenShare = 1e-3;

/// The relative tolerances of a state that matters and of one that does not, in units of the run's; and the loosest.
constexpr double closeFactor = 3;
constexpr double looseFactor = 1000;
constexpr double loosestShare = 1e-3;

/// How far a state is followed: beside its peak if it does not matter, beside its threshold if it matters and is
/// rising, and otherwise so that its rate and its errors do not underflow.
constexpr double looseDepth = 1e-30;
constexpr double risingDepth = 1e-40;
constexpr double smallestFollowed = 1e-250;

/// An error or a time is resolved if it is this many roundings.
constexpr double resolvedRoundings = 100 * machineEpsilon;

constexpr double tightestRelative = 1e-13;

/// Shares of the run: the first steps of a state that leaves zero, and the time after which one that is still small
/// may stay so until it can grow.
constexpr double onsetShare = 1e-9;
constexpr double lingeringShare = 1e-3;

/// Above this share of its threshold, the usual tolerance leaves a rising state enough digits.
constexpr double traceShare = 0.03;

constexpr int stepsBetweenReviews = 64;
constexpr int stepsBetweenReviewsOfRising = 8;
constexpr double fallBetweenReviews = 1e-3;
constexpr int stepsOfSuspension = 8;

} // namespace

ToleranceFollower::ToleranceFollower(const Model& model, const Setting& setting, const SimulationOptions& options,
                                     HeldSystem& system, const Tolerances& usual)
    : model_(model), setting_(setting), options_(options), system_(system), usual_(usual), current_(usual),
      firstVar_(model.stateCount() - model.equations().varCount()), watches_(model.stateCount()) {
    reset();
}

void ToleranceFollower::reset() {
    for (int i = 0; i < sizeOf(watches_); ++i) {
        const bool isExempt = options_.absoluteTolerance || model_.states()[i].fullAmplitude;
        watches_[i] = {.threshold = isExempt ? 0 : usual_.absolute[i] / (smallStateRatio * usual_.relative)};
    }
    suspendedSteps_ = 0;
    suspendedAt_ = notANumber;
}

void ToleranceFollower::resume() {
    for (Watch& watch : watches_) {
        watch.sign = std::exchange(watch.isLost, false) ? 0 : watch.sign;
    }
}

bool ToleranceFollower::suspend(double time) {
    if (!isAnyLowered_ || std::abs(time - suspendedAt_) <= 1e-9 * time) {
        return false;
    }
    suspendedAt_ = time;
    suspendedSteps_ = stepsOfSuspension;
    return true;
}

void ToleranceFollower::update(double time, std::span<const double> states, Integrator& integrator,
                               std::span<const double> rates) {
    const double relative = std::max(relativeFactor_ * usual_.relative, std::min(usual_.relative, tightestRelative));
    if (std::exchange(current_.relative, relative) != relative) {
        integrator.setTolerances(current_);
    }
    restartTime_ = rates.empty() ? restartTime_ : time;
    wantsRestart_ = false;
    const bool isAnySmall = observe(states, rates);
    if (!isAnySmall && !isAnyLowered_) {
        return;
    }
    // A review costs about a step, and a front in a large model makes some state small at every one.
    const bool mayReview =
        model_.stateCount() < smallestSparseSystem || stepsSinceReview_ >= stepsBetweenReviewsOfRising;
    if (isAnySmall && (!rates.empty() || ++stepsSinceReview_ >= stepsToReview_ || (isReviewDue_ && mayReview))) {
        review(time, states);
    }
    if (isAnyLowered_ && rates.empty() && ++stepsSinceCheck_ >= stepsBetweenReviews) {
        checkProgress(states, integrator);
    }
    const bool wasAnyLowered = std::exchange(isAnyLowered_, false);
    for (int i = 0; i < sizeOf(watches_); ++i) {
        const Watch& watch = watches_[i];
        const double own = watch.slack * std::max(watch.floor, watch.share * std::abs(states[i]));
        const bool isLowered = watch.share > 0 && suspendedSteps_ == 0 && own < usual_.absolute[i];
        current_.absolute[i] = isLowered ? own : usual_.absolute[i];
        isAnyLowered_ = isAnyLowered_ || isLowered;
    }
    suspendedSteps_ = std::max(0, suspendedSteps_ - 1);
    if (wasAnyLowered || isAnyLowered_) {
        integrator.setTolerances(current_);
    }
}

/// Returns whether any state is small and of one sign, apart from those that rest at zero.
bool ToleranceFollower::observe(std::span<const double> states, std::span<const double> rates) {
    bool isAnySmall = false;
    for (int i = 0; i < sizeOf(watches_); ++i) {
        Watch& watch = watches_[i];
        const double size = std::abs(states[i]);
        watch.peak = std::max(watch.peak, size);
        if (size >= watch.threshold) {
            if (watch.isSmall) [[unlikely]] {
                watch = {.threshold = watch.threshold, .peak = watch.peak};
            }
            continue;
        }
        const double heading = size == 0 && !rates.empty() && i < firstVar_ ? rates[i] : states[i];
        if (heading == 0 || watch.isLost) {
            watch.share = 0;
            continue;
        }
        // A var does not grow from its start: it is as small as its balance makes it.
        if (i >= firstVar_ && !rates.empty()) {
            watch.peak = std::max(watch.peak, watch.threshold / fallenShare);
        }
        const double sign = std::copysign(1.0, heading);
        watch.isLost = sign * std::exchange(watch.sign, sign) < 0;
        watch.share = watch.isLost ? 0 : watch.share;
        isReviewDue_ = !std::exchange(watch.isSmall, true) || isReviewDue_ ||
                       (watch.share > 0 && size < fallBetweenReviews * watch.sizeAtReview);
        isAnySmall = isAnySmall || !watch.isLost;
    }
    return isAnySmall;
}

bool ToleranceFollower::hasFallen(int state, double value) const {
    return std::abs(value) < fallenShare * watches_[state].peak;
}

void ToleranceFollower::review(double time, std::span<const double> states) {
    rates_.resize(states.size());
    system_.rates(time, states, rates_);
    const std::vector<double> roundings = roundingErrors(time, states);
    std::vector<SmallState> small;
    for (int i = 0; i < sizeOf(watches_); ++i) {
        if (std::abs(states[i]) < watches_[i].threshold && (!watches_[i].isLost || i >= firstVar_)) {
            small.push_back({i, watches_[i].sign < 0 ? -1.0 : 1.0});
        }
    }
    const std::vector<bool> matters = findThoseThatMatter(small, time, states);
    stepsToReview_ = stepsBetweenReviews;
    for (int k = 0; k < sizeOf(small); ++k) {
        const int i = small[k].index;
        Watch& watch = watches_[i];
        const double size = watch.sizeAtReview = std::abs(states[i]);
        const double speed = i < firstVar_ ? small[k].sign * rates_[i] : 0;
        const bool isFallen = hasFallen(i, size);
        // A var that is a net rate passes through zero where its state turns from decay to growth.
        watch.isLost = watch.isLost && !matters[k];
        if (!isFallen && size > 0 && model_.stateCount() < smallestSparseSystem) {
            stepsToReview_ = stepsBetweenReviewsOfRising;
        }
        if (watch.isLost || (size == 0 && speed == 0) ||
            !(matters[k] || (isFallen && size > looseDepth * watch.peak))) {
            watch.share = 0;
            continue;
        }
        const double factor = matters[k] ? closeFactor : looseFactor;
        watch.share = std::max(usual_.relative, std::min(factor * usual_.relative, loosestShare));
        const double lowest = std::max(
            {smallestFollowed, isFallen ? 0 : risingDepth * watch.threshold, speed * onsetShare * options_.until});
        watch.floor = std::max(watch.share * lowest, roundings[i]);
        // Before the next review, a state that heads for zero may need steps that the integrator's clock cannot count.
        const double blur = -speed * resolvedRoundings * (time - restartTime_);
        wantsRestart_ = wantsRestart_ || blur > std::max(watch.floor, fallBetweenReviews * watch.share * size);
    }
    stepsSinceReview_ = 0;
    isReviewDue_ = false;
}

/// Evaluates the slopes, and returns how far rounding can move each state. That in a rate adds up for as long as the
/// state takes to relax.
std::vector<double> ToleranceFollower::roundingErrors(double time, std::span<const double> states) {
    slopes_.resize(system_.sparsity().entryCount());
    system_.jacobian(time, states, slopes_);
    std::vector<double> errors(states.size());
    std::vector<double> relaxation(states.size());
    system_.sparsity().forEachEntry([&](int entry, int row, int column) {
        const double slope = std::isfinite(slopes_[entry]) ? std::abs(slopes_[entry]) : 0;
        errors[row] += resolvedRoundings * slope * std::abs(states[column]);
        if (Watch& watch = watches_[row]; row == column) {
            relaxation[row] = row < firstVar_ ? std::max(slope, 1 / options_.until) : slope;
            // The slope of 1/(1 + K/S) overflows long before S underflows.
            watch.isLost = watch.isLost || (watch.isSmall && states[row] != 0 && !std::isfinite(slopes_[entry]));
            watch.share = watch.isLost ? 0 : watch.share;
        }
    });
    std::ranges::transform(errors, relaxation, errors.begin(), std::divides());
    return errors;
}

/// Most states that rise from zero are soon large, so what they might do later is asked only of those that linger. In
/// a large model it is not asked, since a wrong guess would follow the whole foot of a front.
std::vector<bool> ToleranceFollower::findThoseThatMatter(const std::vector<SmallState>& small, double time,
                                                         std::span<const double> states) {
    const bool isSmallModel = model_.stateCount() < smallestSparseSystem;
    const auto looksAhead = [&](const SmallState& state) {
        const double value = states[state.index];
        const bool isTrace = value != 0 && std::abs(value) < traceShare * watches_[state.index].threshold;
        return hasFallen(state.index, value) || (isSmallModel && isTrace && time > lingeringShare * options_.until);
    };
    std::vector<bool> matters = amplifiedAmong(
        small, system_.sparsity(), [this](int entry) { return Interval(slopes_[entry]); }, firstVar_, options_.until);
    if (std::ranges::none_of(small, looksAhead)) {
        return matters;
    }
    if (small != bounded_) {
        if (!bounds_) {
            bounds_.emplace(model_, setting_, options_);
        }
        bounded_ = small;
        mayBeAmplified_ = bounds_->mayBeAmplifiedAmong(small);
    }
    std::vector<SmallState> lasting;
    std::ranges::copy_if(small, std::back_inserter(lasting), looksAhead);
    const bool isSeen = isAnOutputUndefinedAtZero(lasting, time, states);
    for (int k = 0; k < sizeOf(small); ++k) {
        matters[k] = matters[k] || (looksAhead(small[k]) && (isSeen || mayBeAmplified_[k]));
    }
    return matters;
}

bool ToleranceFollower::isAnOutputUndefinedAtZero(const std::vector<SmallState>& small, double time,
                                                  std::span<const double> states) {
    if (!outputs_) {
        outputs_.emplace(model_.outputKernel(), setting_.parameters);
    }
    std::vector<double> zeroed(states.begin(), states.end());
    for (const SmallState& state : small) {
        zeroed[state.index] = 0;
    }
    std::vector<double> here(model_.outputs().size());
    std::vector<double> atZero(here.size());
    (*outputs_)({time, states}, here);
    (*outputs_)({time, zeroed}, atZero);
    return !std::ranges::equal(here, atZero, [](double a, double b) { return !std::isfinite(a) || std::isfinite(b); });
}

/// A state that sets the steps and yet hardly moves is at some noise that the Jacobian does not show, such as that of
/// two constants which cancel.
void ToleranceFollower::checkProgress(std::span<const double> states, const Integrator& integrator) {
    const int worst = integrator.leastAccurateState();
    for (int i = 0; i < sizeOf(watches_); ++i) {
        Watch& watch = watches_[i];
        const double ratio = std::abs(states[i]) / std::exchange(watch.sizeAtCheck, std::abs(states[i]));
        if (ratio > 0.6 && ratio < 1 / 0.6) {
            watch.slack *= i == worst && watch.share > 0 ? 10 : 1;
        } else if (ratio < 0.1 || ratio > 10) {
            watch.slack = std::max(1.0, watch.slack / 10);
        }
    }
    stepsSinceCheck_ = 0;
}

} // namespace retort
