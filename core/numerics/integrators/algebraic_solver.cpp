#include "numerics/integrators/algebraic_solver.h"

#include "numerics/random.h"

#include <numeric>

namespace retort {
namespace {

/// From far out on a square or an exponential, each iteration gains only a fixed share.
constexpr int mostNewtonIterations = 200;
constexpr int mostHalvings = 30;
constexpr int furtherStarts = 24;

std::vector<int> numbersFrom(int first, int end) {
    std::vector<int> numbers(end - first);
    std::iota(numbers.begin(), numbers.end(), first);
    return numbers;
}

} // namespace

AlgebraicSolver::AlgebraicSolver(OdeSystem& system, int first)
    : system_(system), first_(first), rates_(system.sparsity().size()),
      whole_{std::make_shared<const SparseShape>(system.sparsity()), Vector::Zero(system.sparsity().entryCount())},
      block_(whole_.part(numbersFrom(first, whole_.size()))), worst_(first) {}

bool AlgebraicSolver::evaluate(double time, const Vector& states) {
    // A rate may be undefined at a guess where the residuals are not.
    system_.rates(time, spanOf(states), spanOf(rates_));
    return rates_.tail(block_.size()).allFinite();
}

bool AlgebraicSolver::factor(double time, const Vector& states) {
    system_.jacobian(time, spanOf(states), spanOf(whole_.values));
    int next = 0;
    whole_.forEachEntry([&](int row, int column, double value) {
        if (row >= first_ && column >= first_) {
            block_.values[next++] = value;
        }
    });
    return factors_.factor(block_);
}

/// Progress is measured by the next Newton step, since the residuals have units of their own.
bool AlgebraicSolver::takeDampedStep(double time, Vector& states, const Vector& step, std::span<const Range> bounds) {
    const Vector scale = states.tail(step.size()).cwiseAbs() + step.cwiseAbs() + Vector::Constant(step.size(), 1e-200);
    const double size = step.cwiseQuotient(scale).norm();
    for (int halvings = 0; halvings < mostHalvings; ++halvings) {
        const double damping = std::ldexp(1.0, -halvings);
        Vector trial = states;
        for (int i = first_; i < states.size(); ++i) {
            trial[i] = std::clamp(states[i] + damping * step[i - first_], bounds[i].low, bounds[i].high);
        }
        if (trial != states && evaluate(time, trial) &&
            correction().cwiseQuotient(scale).norm() <= (1 - 0.1 * damping) * size) {
            states = trial;
            return true;
        }
    }
    return false;
}

bool AlgebraicSolver::solve(double time, std::span<double> states, std::span<const Range> bounds) {
    Vector point = toVector(states);
    const int size = block_.size();
    bool isSolved = false;
    for (int iteration = 0; iteration < mostNewtonIterations && !isSolved && evaluate(time, point); ++iteration) {
        const bool isRegular = factor(time, point);
        const Vector terms = whole_.absolute().times(point.cwiseAbs()).tail(size).array() + 1e-200;
        const double misfit = rates_.tail(size).cwiseQuotient(terms).cwiseAbs().maxCoeff(&worst_);
        worst_ += first_;
        isSolved = rates_.tail(size).isZero(0) || (terms.allFinite() && misfit < 4 * machineEpsilon);
        if (!isSolved && (!isRegular || !takeDampedStep(time, point, correction(), bounds))) {
            // At a solution of zero the terms vanish too, and only the start tells what is small.
            const Vector floors = whole_.absolute().times(1e-6 * toVector(states).cwiseAbs()).tail(size);
            isSolved = terms.allFinite() && scaledSize(rates_.tail(size), terms + floors) < 1e-9;
            break;
        }
    }
    if (isSolved) {
        std::ranges::copy(point, states.begin());
    }
    return isSolved;
}

bool AlgebraicSolver::search(double time, std::span<double> states, std::span<const Range> bounds,
                             const std::function<bool(std::span<const double>)>& isWanted) {
    std::vector<double> trial(states.begin(), states.end());
    const auto succeeds = [&] {
        const bool isFound = solve(time, trial, bounds) && (!isWanted || isWanted(trial));
        if (isFound) {
            std::ranges::copy(trial, states.begin());
        }
        return isFound;
    };
    if (succeeds()) {
        return true;
    }
    const int worstAtGuess = worst_;
    RandomStream random(1);
    for (int start = 0; start < furtherStarts; ++start) {
        for (int i = first_; i < sizeOf(states); ++i) {
            const double sign = start % 4 == 3 && random.uniform() < 0.5 ? -1 : 1;
            const double scattered =
                sign * (states[i] == 0 ? 1 : states[i]) * std::exp(random.between(-0.3, 0.3) * (start + 1));
            trial[i] = bounds[i].isBounded() ? bounds[i].at(random.uniform())
                                             : std::clamp(scattered, bounds[i].low, bounds[i].high);
        }
        if (succeeds()) {
            return true;
        }
    }
    worst_ = worstAtGuess;
    return false;
}

void AlgebraicSolver::completeSlopes(double time, std::span<const double> states, std::span<double> slopes) {
    const std::span<double> wanted = slopes.subspan(first_);
    std::ranges::fill(wanted, 0);
    if (factor(time, toVector(states))) {
        const Vector found = -factors_.solve(whole_.times(toVector(slopes)).tail(block_.size()));
        if (found.allFinite()) {
            std::ranges::copy(found, wanted.begin());
        }
    }
}

} // namespace retort
