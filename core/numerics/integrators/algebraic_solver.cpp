#include "numerics/integrators/algebraic_solver.h"

#include "numerics/random.h"

namespace retort {
namespace {

/// Far from the root of a square or an exponential, each iteration reduces the error only by a fixed factor.
constexpr int maxNewtonIterations = 200;
constexpr int maxNewtonHalvings = 30;
constexpr int randomStartCount = 24;
constexpr double stalledResidual = 1e-9; ///< Relative to its terms, a residual this small suffices if Newton stalls.

} // namespace

bool AlgebraicSolver::factor(double time, std::span<const double> states) {
    equations_.evaluateJacobian(time, states);
    return factors_.factor(equations_.algebraicBlock());
}

bool AlgebraicSolver::takeDampedStep(double time, Vector& states, const Vector& step, std::span<const Range> bounds) {
    const MonotonicityTest test(states, step);
    for (int halvings = 0; halvings < maxNewtonHalvings; ++halvings) {
        const double damping = std::ldexp(1.0, -halvings);
        Vector trial = states;
        for (int i = first_; i < states.size(); ++i) {
            trial[i] = std::clamp(states[i] + damping * step[i - first_], bounds[i].low, bounds[i].high);
        }
        if (trial != states && equations_.evaluateResiduals(time, trial) && test.accepts(correction(), damping)) {
            states = trial;
            return true;
        }
    }
    return false;
}

bool AlgebraicSolver::solve(double time, std::span<double> states, std::span<const Range> bounds) {
    Vector point = toVector(states);
    bool isSolved = false;
    for (int iteration = 0; iteration < maxNewtonIterations && !isSolved && equations_.evaluateResiduals(time, point);
         ++iteration) {
        const bool isRegular = factor(time, spanOf(point));
        const Vector terms = equations_.termSizes(point).array() + 1e-200;
        const double largest = equations_.residuals().cwiseQuotient(terms).cwiseAbs().maxCoeff(&worst_);
        worst_ += first_;
        isSolved = equations_.residuals().isZero(0) || (terms.allFinite() && largest < 4 * machineEpsilon);
        if (!isSolved && (!isRegular || !takeDampedStep(time, point, correction(), bounds))) {
            // At a solution of zero the terms vanish too, so the size of the start also counts.
            const Vector floors = equations_.termSizes(1e-6 * toVector(states));
            isSolved = terms.allFinite() && scaledMaxNorm(equations_.residuals(), terms + floors) < stalledResidual;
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
    for (int start = 0; start < randomStartCount; ++start) {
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

void AlgebraicSolver::completeDerivatives(double time, std::span<const double> states, std::span<double> derivatives) {
    const std::span<double> wanted = derivatives.subspan(first_);
    std::ranges::fill(wanted, 0);
    if (factor(time, states)) {
        const Vector found = -factors_.solve(equations_.jacobian().times(toVector(derivatives)).tail(sizeOf(wanted)));
        if (found.allFinite()) {
            std::ranges::copy(found, wanted.begin());
        }
    }
}

} // namespace retort
