#include "dynamics/simulation/adaptive_tolerances.h"

#include <utility>

namespace retort {
namespace {

/// A state is small where its absolute tolerance is this many times its relative one.
constexpr double smallStateRatio = 100;

/// A small state below this fraction of its peak has decayed. Any other is still rising from zero.
constexpr double decayedFraction = 1e-3;

/// The relative tolerances of significant and other small states, as multiples of the run's, and their upper bound.
constexpr double tightFactor = 3;
constexpr double looseFactor = 1000;
constexpr double loosestTolerance = 1e-3;

/// The smallest tracked values: relative to the peak for an insignificant state, relative to the threshold for a rising
/// one, and in absolute terms, so that rates and errors do not underflow.
constexpr double looseDepth = 1e-30;
constexpr double risingDepth = 1e-40;
constexpr double smallestTracked = 1e-250;

/// The smallest relative error or time difference that counts as resolved.
constexpr double resolvedRoundings = 100 * machineEpsilon;

constexpr double tightestRelative = 1e-13;

/// Fractions of the run: the first steps of a state that leaves zero, and the time after which a state that is still
/// small is tested for later growth.
constexpr double onsetFraction = 1e-9;
constexpr double lingeringFraction = 1e-3;

/// Above this fraction of its threshold, the usual tolerance leaves a rising state enough digits.
constexpr double traceFraction = 0.03;

constexpr int stepsBetweenReviews = 64;
constexpr int stepsBetweenReviewsOfRising = 8;
constexpr double fallBetweenReviews = 1e-3;
constexpr int stepsOfSuspension = 8;

/// Between two checks, a state stagnates if it keeps more than `stagnantRatio` of its size. Its slack then grows by
/// `slackFactor`, and shrinks again when the state changes by that factor.
constexpr double stagnantRatio = 0.6;
constexpr double slackFactor = 10;

} // namespace

AdaptiveTolerances::AdaptiveTolerances(const Model& model, const Setting& setting, const SimulationOptions& options,
                                       SwitchedSystem& system, const Tolerances& usual)
    : model_(model), setting_(setting), options_(options), system_(system), usual_(usual), current_(usual),
      firstVar_(model.stateCount() - model.equations().varCount()), tracking_(model.stateCount()) {
    reset();
}

void AdaptiveTolerances::reset() {
    for (int i = 0; i < sizeOf(tracking_); ++i) {
        const bool isExempt = options_.absoluteTolerance || model_.states()[i].fullAmplitude;
        tracking_[i] = {.threshold = isExempt ? 0 : usual_.absolute[i] / (smallStateRatio * usual_.relative)};
    }
    suspendedSteps_ = 0;
    suspendedAt_ = notANumber;
}

void AdaptiveTolerances::resume() {
    for (Tracking& tracking : tracking_) {
        tracking.sign = std::exchange(tracking.isDropped, false) ? 0 : tracking.sign;
    }
}

bool AdaptiveTolerances::suspend(double time) {
    if (!isAnyLowered_ || std::abs(time - suspendedAt_) <= 1e-9 * time) {
        return false;
    }
    suspendedAt_ = time;
    suspendedSteps_ = stepsOfSuspension;
    return true;
}

void AdaptiveTolerances::update(double time, std::span<const double> states, Integrator& integrator,
                                std::span<const double> rates) {
    const double relative = std::max(relativeFactor_ * usual_.relative, std::min(usual_.relative, tightestRelative));
    if (std::exchange(current_.relative, relative) != relative) {
        integrator.setTolerances(current_);
    }
    restartTime_ = rates.empty() ? restartTime_ : time;
    needsRestart_ = false;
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
    for (int i = 0; i < sizeOf(tracking_); ++i) {
        const Tracking& tracking = tracking_[i];
        const double own = tracking.slack * std::max(tracking.floor, tracking.relativeTolerance * std::abs(states[i]));
        const bool isLowered = tracking.relativeTolerance > 0 && suspendedSteps_ == 0 && own < usual_.absolute[i];
        current_.absolute[i] = isLowered ? own : usual_.absolute[i];
        isAnyLowered_ = isAnyLowered_ || isLowered;
    }
    suspendedSteps_ = std::max(0, suspendedSteps_ - 1);
    if (wasAnyLowered || isAnyLowered_) {
        integrator.setTolerances(current_);
    }
}

/// Returns whether any state is small and of one sign, apart from those that rest at zero.
bool AdaptiveTolerances::observe(std::span<const double> states, std::span<const double> rates) {
    bool isAnySmall = false;
    for (int i = 0; i < sizeOf(tracking_); ++i) {
        Tracking& tracking = tracking_[i];
        const double size = std::abs(states[i]);
        tracking.peak = std::max(tracking.peak, size);
        if (size >= tracking.threshold) {
            if (tracking.isSmall) [[unlikely]] {
                tracking = {.threshold = tracking.threshold, .peak = tracking.peak};
            }
            continue;
        }
        const double heading = size == 0 && !rates.empty() && i < firstVar_ ? rates[i] : states[i];
        if (heading == 0 || tracking.isDropped) {
            tracking.relativeTolerance = 0;
            continue;
        }
        // A var does not rise from its start: it is as small as its balance makes it.
        if (i >= firstVar_ && !rates.empty()) {
            tracking.peak = std::max(tracking.peak, tracking.threshold / decayedFraction);
        }
        const double sign = std::copysign(1.0, heading);
        tracking.isDropped = sign * std::exchange(tracking.sign, sign) < 0;
        tracking.relativeTolerance = tracking.isDropped ? 0 : tracking.relativeTolerance;
        isReviewDue_ = !std::exchange(tracking.isSmall, true) || isReviewDue_ ||
                       (tracking.relativeTolerance > 0 && size < fallBetweenReviews * tracking.sizeAtReview);
        isAnySmall = isAnySmall || !tracking.isDropped;
    }
    return isAnySmall;
}

bool AdaptiveTolerances::hasDecayed(int state, double value) const {
    return std::abs(value) < decayedFraction * tracking_[state].peak;
}

void AdaptiveTolerances::review(double time, std::span<const double> states) {
    rates_.resize(states.size());
    system_.rates(time, states, rates_);
    const std::vector<double> roundings = roundingErrors(time, states);
    std::vector<SmallState> small;
    for (int i = 0; i < sizeOf(tracking_); ++i) {
        if (std::abs(states[i]) < tracking_[i].threshold && (!tracking_[i].isDropped || i >= firstVar_)) {
            small.push_back({i, tracking_[i].sign < 0 ? -1.0 : 1.0});
        }
    }
    const std::vector<bool> isSignificant = findSignificant(small, time, states);
    stepsToReview_ = stepsBetweenReviews;
    for (int k = 0; k < sizeOf(small); ++k) {
        const int i = small[k].index;
        Tracking& tracking = tracking_[i];
        const double size = tracking.sizeAtReview = std::abs(states[i]);
        const double speed = i < firstVar_ ? small[k].sign * rates_[i] : 0;
        const bool isDecayed = hasDecayed(i, size);
        // A var that is a net rate passes through zero where its state turns from decay to growth.
        tracking.isDropped = tracking.isDropped && !isSignificant[k];
        if (!isDecayed && size > 0 && model_.stateCount() < smallestSparseSystem) {
            stepsToReview_ = stepsBetweenReviewsOfRising;
        }
        if (tracking.isDropped || (size == 0 && speed == 0) ||
            !(isSignificant[k] || (isDecayed && size > looseDepth * tracking.peak))) {
            tracking.relativeTolerance = 0;
            continue;
        }
        const double factor = isSignificant[k] ? tightFactor : looseFactor;
        tracking.relativeTolerance = std::max(usual_.relative, std::min(factor * usual_.relative, loosestTolerance));
        const double lowest = std::max({smallestTracked, isDecayed ? 0 : risingDepth * tracking.threshold,
                                        speed * onsetFraction * options_.until});
        tracking.floor = std::max(tracking.relativeTolerance * lowest, roundings[i]);
        // Before the next review, a state that approaches zero may need steps that the integrator's time cannot
        // resolve.
        const double timeError = -speed * resolvedRoundings * (time - restartTime_);
        needsRestart_ = needsRestart_ ||
                        timeError > std::max(tracking.floor, fallBetweenReviews * tracking.relativeTolerance * size);
    }
    stepsSinceReview_ = 0;
    isReviewDue_ = false;
}

/// Evaluates the Jacobian, and returns how far rounding can move each state: the rounding error of its rate times its
/// relaxation time.
std::vector<double> AdaptiveTolerances::roundingErrors(double time, std::span<const double> states) {
    jacobian_.resize(system_.sparsity().entryCount());
    system_.jacobian(time, states, jacobian_);
    std::vector<double> errors(states.size());
    std::vector<double> relaxation(states.size());
    system_.sparsity().forEachEntry([&](int entry, int row, int column) {
        const double derivative = std::isfinite(jacobian_[entry]) ? std::abs(jacobian_[entry]) : 0;
        errors[row] += resolvedRoundings * derivative * std::abs(states[column]);
        if (Tracking& tracking = tracking_[row]; row == column) {
            relaxation[row] = row < firstVar_ ? std::max(derivative, 1 / options_.until) : derivative;
            // The derivative of 1/(1 + K/S) overflows long before S underflows.
            tracking.isDropped =
                tracking.isDropped || (tracking.isSmall && states[row] != 0 && !std::isfinite(jacobian_[entry]));
            tracking.relativeTolerance = tracking.isDropped ? 0 : tracking.relativeTolerance;
        }
    });
    std::ranges::transform(errors, relaxation, errors.begin(), std::divides());
    return errors;
}

/// Most states that rise from zero are soon large, so only those that stay small are tested for later growth. Large
/// models skip that test, since a false positive would track the whole leading edge of a front.
std::vector<bool> AdaptiveTolerances::findSignificant(const std::vector<SmallState>& small, double time,
                                                      std::span<const double> states) {
    const bool isSmallModel = model_.stateCount() < smallestSparseSystem;
    const auto looksAhead = [&](const SmallState& state) {
        const double value = states[state.index];
        const bool isTrace = value != 0 && std::abs(value) < traceFraction * tracking_[state.index].threshold;
        return hasDecayed(state.index, value) || (isSmallModel && isTrace && time > lingeringFraction * options_.until);
    };
    std::vector<bool> isSignificant = amplifiedAmong(
        small, system_.sparsity(), [this](int entry) { return Interval(jacobian_[entry]); }, firstVar_, options_.until);
    if (std::ranges::none_of(small, looksAhead)) {
        return isSignificant;
    }
    if (small != enclosed_) {
        if (!enclosure_) {
            enclosure_.emplace(model_, setting_, options_);
        }
        enclosed_ = small;
        mayBeAmplified_ = enclosure_->mayBeAmplifiedAmong(small);
    }
    std::vector<SmallState> lasting;
    std::ranges::copy_if(small, std::back_inserter(lasting), looksAhead);
    const bool affectsOutput = isAnOutputUndefinedAtZero(lasting, time, states);
    for (int k = 0; k < sizeOf(small); ++k) {
        isSignificant[k] = isSignificant[k] || (looksAhead(small[k]) && (affectsOutput || mayBeAmplified_[k]));
    }
    return isSignificant;
}

bool AdaptiveTolerances::isAnOutputUndefinedAtZero(const std::vector<SmallState>& small, double time,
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

/// A state that limits the step size and yet hardly changes has reached a noise level that the Jacobian does not show,
/// such as that of two constants which cancel.
void AdaptiveTolerances::checkProgress(std::span<const double> states, const Integrator& integrator) {
    const int worst = integrator.leastAccurateState();
    for (int i = 0; i < sizeOf(tracking_); ++i) {
        Tracking& tracking = tracking_[i];
        const double ratio = std::abs(states[i]) / std::exchange(tracking.sizeAtCheck, std::abs(states[i]));
        if (ratio > stagnantRatio && ratio < 1 / stagnantRatio) {
            tracking.slack *= i == worst && tracking.relativeTolerance > 0 ? slackFactor : 1;
        } else if (ratio < 1 / slackFactor || ratio > slackFactor) {
            tracking.slack = std::max(1.0, tracking.slack / slackFactor);
        }
    }
    stepsSinceCheck_ = 0;
}

} // namespace retort
