#include "numerics/integrators/root_tracker.h"

#include <array>
#include <ranges>

namespace retort {
namespace {

/// Towards a pole or a double root, each iteration reduces the error only by a fixed factor.
constexpr int maxGuardedIterations = 150;
constexpr int maxGuardedHalvings = 25;
constexpr int maxSearchDoublings = 70;
constexpr int maxContinuationSolves = 30;
/// If shorter continuation steps have not helped by then, the equations jump or turn too sharply to be followed.
constexpr int solvesBeforeSearch = 8;
/// When this many Newton steps have run into a turning point, the solution has ended there.
constexpr int maxFlippedSteps = 8;
/// Newton's method squares the relative error, so after a step this small only rounding error is left.
constexpr double convergedChange = 1e-9;
/// A step that contracts this strongly is converging quadratically, and cannot have jumped over a turning point.
constexpr double quadraticContraction = 0.01;

} // namespace

RootTracker::RootTracker(OdeSystem& system, int first, Tolerances tolerances, std::span<const Range> bounds)
    : system_(system), first_(first), count_(system.sparsity().size() - first), tolerances_(std::move(tolerances)),
      equations_(system, first), signs_(equations_), sides_(count_), isHeldAtZero_(count_) {
    for (int i = 0; i < count_; ++i) {
        sides_[i] = bounds[first + i].high > 0 ? 1 : -1;
    }
}

void RootTracker::setReferencePoint(double time, std::span<const double> states) {
    referenceTime_ = time;
    reference_ = toVector(states);
    for (int i = 0; i < count_; ++i) {
        const double value = states[first_ + i];
        sides_[i] = std::abs(value) > tolerances_.absolute[first_ + i] ? std::copysign(1.0, value) : sides_[i];
    }
    // On a turning point the signs are those of the side from which the value came.
    Vector clear = reference_;
    signs_.evaluate(time, states);
    leaveZeros(time, clear);
    signs_.evaluate(time, spanOf(clear));
    signs_.acceptSigns();
}

bool RootTracker::follow(double time, std::span<double> states) {
    const Vector target = toVector(states.first(first_));
    Vector reached = reference_;
    double done = 0;
    double stride = 1;
    for (int solves = 0; solves < maxContinuationSolves && done < 1; ++solves) {
        const double next = std::min(1.0, done + stride);
        Vector trial = reached;
        trial.head(first_) = (1 - next) * reference_.head(first_) + next * target;
        const double now = std::lerp(referenceTime_, time, next);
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
    return signs_.areKeptAt(time, states) && !system_.hasPoleBetween(time, spanOf(reference_), states);
}

/// Moves each state whose sign has flipped to the nearest value, on either side, at which it has the reference sign.
void RootTracker::returnToBranch(double time, Vector& point) {
    signs_.evaluate(time, spanOf(point));
    std::vector<int> flipped;
    std::ranges::copy_if(std::views::iota(0, count_), std::back_inserter(flipped),
                         [this](int i) { return signs_.hasFlipped(i) && signs_.isAloneInBlock(i); });
    Vector trial = point;
    for (int tries = 0; tries < 2 * maxSearchDoublings && !flipped.empty(); ++tries) {
        for (const int i : flipped) {
            const double least = 1e-4 * std::abs(point[first_ + i]) + tolerances_.absolute[first_ + i];
            trial[first_ + i] =
                point[first_ + i] + (tries % 2 == 0 ? 1 : -1) * sides_[i] * std::ldexp(least, tries / 2);
        }
        if (!system_.hasPoleBetween(time, spanOf(point), spanOf(trial))) {
            signs_.evaluate(time, spanOf(trial));
            std::erase_if(flipped, [this](int i) { return !signs_.hasFlipped(i) && !signs_.isSingular(i); });
        }
    }
    point = flipped.empty() ? trial : point;
}

bool RootTracker::solve(double time, Vector& point) {
    isHeldAtZero_.assign(count_, false);
    flippedSteps_ = 0;
    if (!equations_.evaluateResiduals(time, point)) {
        return false;
    }
    if (equations_.residuals().isZero(0)) {
        return true;
    }
    signs_.evaluate(time, spanOf(point));
    leaveZeros(time, point);
    for (int iteration = 0; iteration < maxGuardedIterations; ++iteration) {
        if (!signs_.areKeptAt(time, spanOf(point)) || !equations_.evaluateResiduals(time, point) || !factorJacobian()) {
            return false;
        }
        const Vector step = correction();
        if ((step.array().abs() <= convergedChange * point.tail(count_).array().abs()).all()) {
            point.tail(count_) += step;
            break;
        }
        if (isAtRoundingLevel(point) ||
            !(holdAtTurningPoints(time, point, step) || takeGuardedStep(time, point, step))) {
            break;
        }
    }
    return isAcceptable(time, point);
}

bool RootTracker::isAtRoundingLevel(const Vector& point) const {
    const Vector terms = equations_.termSizes(point);
    return terms.allFinite() && (equations_.residuals().array().abs() <= 4 * machineEpsilon * terms.array()).all();
}

/// Newton's method cannot start from a turning point, so a value that may be on one at zero starts just beside it. The
/// signs must have been evaluated at the point.
void RootTracker::leaveZeros(double time, Vector& point) {
    Vector beside = point;
    for (int i = 0; i < count_; ++i) {
        if (const double tolerance = tolerances_.absolute[first_ + i]; std::abs(point[first_ + i]) < tolerance) {
            const double ratio = point[first_ + i] / (sides_[i] * tolerance);
            if (signs_.isSingular(i) || signs_.hasFlipped(i) || (ratio > 0 && ratio < 1e-6)) {
                beside[first_ + i] = sides_[i] * tolerance;
            }
        }
    }
    if (beside != point && equations_.evaluateResiduals(time, beside)) {
        point = beside;
    }
}

/// Factors dg/dy at the point where the signs were last evaluated. A state held at zero gets the equation dy = 0.
bool RootTracker::factorJacobian() {
    SparseMatrix jacobian = equations_.algebraicBlock();
    jacobian.shape->sparsity.forEachEntry([&](int entry, int row, int column) {
        if (isHeldAtZero_[row] || isHeldAtZero_[column] || !std::isfinite(jacobian.values[entry])) {
            jacobian.values[entry] = row == column && isHeldAtZero_[row] ? 1 : 0;
        }
    });
    return factors_.factor(jacobian);
}

Vector RootTracker::correction() const {
    Vector residuals = equations_.residuals();
    for (int i = 0; i < count_; ++i) {
        residuals[i] = isHeldAtZero_[i] ? 0 : residuals[i];
    }
    return -factors_.solve(residuals);
}

/// Holds at zero the states that the step would carry through a turning point there. False if there are none.
bool RootTracker::holdAtTurningPoints(double time, Vector& point, const Vector& step) {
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
    equations_.evaluateResiduals(time, trial);
    const Vector allowed = tolerances_.worstError() * residualTolerances(trial, false);
    std::erase_if(candidates, [&](int i) { return !(std::abs(equations_.residuals()[i]) <= allowed[i]); });
    for (const int i : candidates) {
        isHeldAtZero_[i] = true;
        point[first_ + i] = 0;
    }
    return !candidates.empty();
}

/// Takes a damped Newton step that passes the monotonicity test, and crosses neither a pole nor a turning point.
bool RootTracker::takeGuardedStep(double time, Vector& point, const Vector& step) {
    const MonotonicityTest test(point, step);
    const auto pointAt = [&](double fraction) {
        Vector moved = point;
        moved.tail(count_) += fraction * step;
        return moved;
    };
    bool hasFlipped = false;
    for (int halvings = 0; halvings < maxGuardedHalvings && flippedSteps_ <= maxFlippedSteps; ++halvings) {
        const double damping = std::ldexp(1.0, -std::max(halvings, 3 * halvings - 8));
        const Vector trial = pointAt(damping);
        if (trial == point) {
            return false;
        }
        if (system_.hasPoleBetween(time, spanOf(point), spanOf(trial)) || !equations_.evaluateResiduals(time, trial)) {
            continue;
        }
        const Vector next = correction();
        const auto keepsSignsAt = [&](double fraction) {
            return signs_.areKeptAt(time, spanOf(pointAt(fraction * damping)));
        };
        if (test.accepts(next, damping) && keepsSignsAt(1) &&
            (test.contraction(next) < quadraticContraction ||
             std::ranges::all_of(std::array{0.5, 0.25, 0.75}, keepsSignsAt))) {
            point = trial;
            return true;
        }
        if (!hasFlipped && !keepsSignsAt(1)) {
            hasFlipped = true;
            ++flippedSteps_;
        }
    }
    return false;
}

/// How far each residual can be from zero because of errors within the tolerances, with or without that of its own
/// value. The signs must have been evaluated at the point.
Vector RootTracker::residualTolerances(const Vector& point, bool countsOwn) const {
    Vector errors = Vector::Zero(count_);
    equations_.jacobian().forEachEntry([&](int row, int column, double derivative) {
        if (row >= first_ && (countsOwn || row != column) && std::isfinite(derivative)) {
            errors[row - first_] += std::abs(derivative) * tolerances_.of(column, point[column]);
        }
    });
    return errors;
}

bool RootTracker::isAcceptable(double time, const Vector& point) {
    if (!equations_.evaluateResiduals(time, point) || !signs_.areKeptAt(time, spanOf(point))) {
        return false;
    }
    const Vector errors = residualTolerances(point, true);
    const double converged = std::max(1e-3, 100 * machineEpsilon / tolerances_.relative);
    return std::ranges::all_of(std::views::iota(0, count_), [&](int i) {
        return std::abs(equations_.residuals()[i]) <=
               (isHeldAtZero_[i] ? tolerances_.worstError() : converged) * errors[i];
    });
}

} // namespace retort
