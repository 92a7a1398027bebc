#include "numerics/integrators/root_tracker.h"

#include <array>
#include <ranges>

namespace retort {
namespace {

/// Towards a pole or a double root, each iteration gains only a fixed share.
constexpr int mostGuardedIterations = 150;
constexpr int mostGuardedHalvings = 25;
constexpr int mostSearchDoublings = 70;
constexpr int mostContinuationSolves = 30;

/// Shorter strides have not helped by then, so the equations jump, or turn more sharply than the strides can follow.
constexpr int solvesBeforeSearch = 8;

/// Steps that keep running into a turning point mean that the solution has ended there.
constexpr int mostTurnedSteps = 8;

/// Newton's method squares this relative change, which leaves rounding.
constexpr double convergedChange = 1e-9;

/// A step that leaves less than this share of its correction is on the last stretch to a root, and leaps over nothing.
constexpr double quadraticContraction = 0.01;

} // namespace

RootTracker::RootTracker(OdeSystem& system, int first, Tolerances tolerances, std::span<const Range> bounds)
    : system_(system), first_(first), count_(system.sparsity().size() - first), tolerances_(std::move(tolerances)),
      signs_(system, first), sides_(count_), rates_(first + count_), isResting_(count_) {
    for (int i = 0; i < count_; ++i) {
        sides_[i] = bounds[first + i].high > 0 ? 1 : -1;
    }
}

void RootTracker::settleAt(double time, std::span<const double> states) {
    settledTime_ = time;
    settled_ = toVector(states);
    for (int i = 0; i < count_; ++i) {
        const double value = states[first_ + i];
        sides_[i] = std::abs(value) > tolerances_.absolute[first_ + i] ? std::copysign(1.0, value) : sides_[i];
    }
    // On a turning point the signs are those of the side from which the value came.
    Vector clear = settled_;
    signs_.evaluate(time, states);
    leaveZeros(time, clear);
    signs_.settleAt(time, spanOf(clear));
}

bool RootTracker::follow(double time, std::span<double> states) {
    const Vector target = toVector(states.first(first_));
    Vector reached = settled_;
    double done = 0;
    double stride = 1;
    for (int solves = 0; solves < mostContinuationSolves && done < 1; ++solves) {
        const double next = std::min(1.0, done + stride);
        Vector trial = reached;
        trial.head(first_) = (1 - next) * settled_.head(first_) + next * target;
        const double now = std::lerp(settledTime_, time, next);
        if (solves >= solvesBeforeSearch) {
            returnToBranch(now, trial);
        }
        if (solve(now, trial)) {
            reached = trial;
            done = next;
            stride *= 2;
        } else {
            stride = 0.5 * (next - done);
        }
    }
    if (done == 1) {
        std::ranges::copy(reached, states.begin());
    }
    return done == 1;
}

bool RootTracker::isOnBranch(double time, std::span<const double> states) {
    signs_.evaluate(time, states);
    return !signs_.hasAnyTurned() && !system_.hasPoleBetween(time, spanOf(settled_), states);
}

/// Moves each value that a turning point has passed to the nearest place, to either side, where its sign is right.
void RootTracker::returnToBranch(double time, Vector& point) {
    signs_.evaluate(time, spanOf(point));
    std::vector<int> turned;
    std::ranges::copy_if(std::views::iota(0, count_), std::back_inserter(turned),
                         [this](int i) { return signs_.hasTurned(i) && signs_.isAloneInBlock(i); });
    Vector trial = point;
    for (int tries = 0; tries < 2 * mostSearchDoublings && !turned.empty(); ++tries) {
        for (const int i : turned) {
            const double least = 1e-4 * std::abs(point[first_ + i]) + tolerances_.absolute[first_ + i];
            trial[first_ + i] =
                point[first_ + i] + (tries % 2 == 0 ? 1 : -1) * sides_[i] * std::ldexp(least, tries / 2);
        }
        if (!system_.hasPoleBetween(time, spanOf(point), spanOf(trial))) {
            signs_.evaluate(time, spanOf(trial));
            std::erase_if(turned, [this](int i) { return !signs_.hasTurned(i) && !signs_.isSingular(i); });
        }
    }
    point = turned.empty() ? trial : point;
}

bool RootTracker::solve(double time, Vector& point) {
    isResting_.assign(count_, false);
    turnedSteps_ = 0;
    if (!evaluate(time, point)) {
        return false;
    }
    if (rates_.tail(count_).isZero(0)) {
        return true;
    }
    signs_.evaluate(time, spanOf(point));
    leaveZeros(time, point);
    for (int iteration = 0; iteration < mostGuardedIterations; ++iteration) {
        if (!keepsSigns(time, point) || !evaluate(time, point) || !linearise()) {
            return false;
        }
        const Vector step = correction();
        if ((step.array().abs() <= convergedChange * point.tail(count_).array().abs()).all()) {
            point.tail(count_) += step;
            break;
        }
        const Vector terms = signs_.jacobian().absolute().times(point.cwiseAbs()).tail(count_);
        const bool isRounding = (rates_.tail(count_).array().abs() <= 4 * machineEpsilon * terms.array()).all();
        if ((isRounding && terms.allFinite()) ||
            !(restAtTurningPoints(time, point, step) || takeGuardedStep(time, point, step))) {
            break;
        }
    }
    return isAcceptable(time, point);
}

bool RootTracker::evaluate(double time, const Vector& point) {
    // A rate may be undefined at a guess where the residuals are not.
    system_.rates(time, spanOf(point), spanOf(rates_));
    return rates_.tail(count_).allFinite();
}

/// Newton's method cannot start from a turning point, so a value that may be on one at zero starts just beside it. The
/// signs must have been evaluated at the point.
void RootTracker::leaveZeros(double time, Vector& point) {
    Vector beside = point;
    std::vector<bool> isUnclear(count_);
    for (int i = 0; i < count_; ++i) {
        if (const double tolerance = tolerances_.absolute[first_ + i]; std::abs(point[first_ + i]) < tolerance) {
            beside[first_ + i] = sides_[i] * tolerance;
            const double share = point[first_ + i] / beside[first_ + i];
            isUnclear[i] = signs_.isSingular(i) || signs_.hasTurned(i) || (share > 0 && share < 1e-6);
        }
    }
    for (int i = 0; i < count_; ++i) {
        beside[first_ + i] = isUnclear[i] ? beside[first_ + i] : point[first_ + i];
    }
    if (beside != point && evaluate(time, beside)) {
        point = beside;
    }
}

/// Factors the slopes at the point of the signs, with the equation of each resting value replaced by "it stays".
bool RootTracker::linearise() {
    SparseMatrix slopes = signs_.algebraicPart();
    slopes.shape->sparsity.forEachEntry([&](int entry, int row, int column) {
        if (isResting_[row] || isResting_[column] || !std::isfinite(slopes.values[entry])) {
            slopes.values[entry] = row == column && isResting_[row] ? 1 : 0;
        }
    });
    return factors_.factor(slopes);
}

Vector RootTracker::correction() const {
    Vector residuals = rates_.tail(count_);
    for (int i = 0; i < count_; ++i) {
        residuals[i] = isResting_[i] ? 0 : residuals[i];
    }
    return -factors_.solve(residuals);
}

/// Lays to rest the values that the step would carry through a turning point at zero. False if there are none.
bool RootTracker::restAtTurningPoints(double time, Vector& point, const Vector& step) {
    Vector trial = point;
    trial.tail(count_) += step;
    const auto passesZero = [&](int i) {
        return point[first_ + i] != 0 && trial[first_ + i] / point[first_ + i] <= 0 && signs_.isAloneInBlock(i);
    };
    std::vector<int> candidates;
    std::ranges::copy_if(std::views::iota(0, count_), std::back_inserter(candidates), passesZero);
    if (candidates.empty()) {
        return false;
    }
    for (const int i : candidates) {
        trial[first_ + i] = 0;
    }
    signs_.evaluate(time, spanOf(trial));
    std::erase_if(candidates, [this](int i) { return !signs_.isSingular(i); });
    evaluate(time, trial);
    const Vector allowed = tolerances_.worstError() * errorsCausedBy(trial, false);
    std::erase_if(candidates, [&](int i) { return !(std::abs(rates_[first_ + i]) <= allowed[i]); });
    for (const int i : candidates) {
        isResting_[i] = true;
        point[first_ + i] = 0;
    }
    return !candidates.empty();
}

/// Progress is measured by the next Newton step, since the residuals have units of their own.
bool RootTracker::takeGuardedStep(double time, Vector& point, const Vector& step) {
    const Vector scale = point.tail(count_).cwiseAbs() + step.cwiseAbs() + Vector::Constant(count_, 1e-200);
    const double size = step.cwiseQuotient(scale).norm();
    const auto pointAt = [&](double share) {
        Vector moved = point;
        moved.tail(count_) += share * step;
        return moved;
    };
    bool hasTurned = false;
    for (int halvings = 0; halvings < mostGuardedHalvings && turnedSteps_ <= mostTurnedSteps; ++halvings) {
        const double damping = std::ldexp(1.0, -std::max(halvings, 3 * halvings - 8));
        const Vector trial = pointAt(damping);
        if (trial == point) {
            return false;
        }
        if (system_.hasPoleBetween(time, spanOf(point), spanOf(trial)) || !evaluate(time, trial)) {
            continue;
        }
        const double left = correction().cwiseQuotient(scale).norm() / size;
        const auto staysAt = [&](double share) { return keepsSigns(time, pointAt(share * damping)); };
        if (left <= 1 - 0.1 * damping && staysAt(1) &&
            (left < quadraticContraction || std::ranges::all_of(std::array{0.5, 0.25, 0.75}, staysAt))) {
            point = trial;
            return true;
        }
        if (!hasTurned && !staysAt(1)) {
            hasTurned = true;
            ++turnedSteps_;
        }
    }
    return false;
}

bool RootTracker::keepsSigns(double time, const Vector& point) {
    signs_.evaluate(time, spanOf(point));
    return !signs_.hasAnyTurned();
}

/// How far each residual can be from zero because of errors within the tolerances, with or without that of its own
/// value. The signs must have been evaluated at the point.
Vector RootTracker::errorsCausedBy(const Vector& point, bool countsOwn) const {
    Vector errors = Vector::Zero(count_);
    signs_.jacobian().forEachEntry([&](int row, int column, double slope) {
        if (row >= first_ && (countsOwn || row != column) && std::isfinite(slope)) {
            errors[row - first_] += std::abs(slope) * tolerances_.of(column, point[column]);
        }
    });
    return errors;
}

bool RootTracker::isAcceptable(double time, const Vector& point) {
    if (!evaluate(time, point) || !keepsSigns(time, point)) {
        return false;
    }
    const Vector errors = errorsCausedBy(point, true);
    const double converged = std::max(1e-3, 100 * machineEpsilon / tolerances_.relative);
    return std::ranges::all_of(std::views::iota(0, count_), [&](int i) {
        return std::abs(rates_[first_ + i]) <= (isResting_[i] ? tolerances_.worstError() : converged) * errors[i];
    });
}

} // namespace retort
