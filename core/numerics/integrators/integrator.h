#pragma once

#include "numerics/linear/sparsity.h"

#include <cmath>
#include <memory>
#include <span>

namespace retort {

/// x' = f(t, x). Its functions are called from C and must not throw.
class OdeSystem {
public:
    virtual ~OdeSystem() = default;

    /// The Jacobian's pattern, diagonal included.
    virtual const Sparsity& sparsity() const = 0;

    /// False where f is not defined; the integrator then tries a shorter step.
    virtual bool rates(double time, std::span<const double> states, std::span<double> out) noexcept = 0;
    virtual void jacobian(double time, std::span<const double> states, std::span<double> entries) noexcept = 0;

    /// If false, an integrator need not compute df/dt.
    virtual bool mayDependOnTime() const { return true; }

    /// Whether a denominator of f has different signs at the two points, as far as the system knows.
    virtual bool hasPoleBetween(double /*time*/, std::span<const double> /*from*/, std::span<const double> /*to*/) {
        return false;
    }
};

struct Tolerances {
    double relative = 1e-8;
    std::vector<double> absolute; ///< One for each state.

    double of(int state, double value) const { return absolute[state] + relative * std::abs(value); }

    /// The largest error that one state may have after an accepted step, as a multiple of its tolerance. The error test
    /// is on a root mean square, which lets one of n components be sqrt(n) times its tolerance, and the estimate is
    /// rough.
    double worstError() const { return 30 * std::sqrt(sizeOf(absolute)); }
};

enum class StepOutcome { Advanced, RatesUndefined, NoConvergence, AccuracyNotMet, ToleranceTooTight };

/// Integrates one step at a time. Internally, time counts from the last restart, so a fast transient late in a run is
/// resolved as well as an early one.
class Integrator {
public:
    virtual ~Integrator() = default;

    /// Discards the step history, as is needed after a jump. A `firstStep` of 0 leaves the choice to the solver.
    virtual void restart(double time, std::span<const double> states, double firstStep) = 0;

    /// Announces the next step. False while the integrator waits to take it together with others; `step` does not wait.
    virtual bool isReadyFor(double /*stopTime*/) { return true; }

    /// Takes one step, which ends at `stopTime` at the latest.
    virtual StepOutcome step(double stopTime) = 0;

    /// The tolerances apply from the next step on.
    virtual void setTolerances(const Tolerances& tolerances) = 0;

    virtual double time() const = 0;

    /// The length of the last step, which may be too short to move `time`.
    virtual double lastStep() const = 0;
    virtual std::span<const double> states() const = 0;

    /// The states at a time within the last step.
    virtual void interpolate(double time, std::span<double> out) const = 0;

    /// The state with the largest weighted error estimate.
    virtual int leastAccurateState() const = 0;
};

/// From this many states on, a sparse linear solver is faster than a dense one.
inline constexpr int smallestSparseSystem = 25;

/// The variable-order backward differentiation formulas (BDF) of CVODES, for a system of any size.
std::unique_ptr<Integrator> makeBdf(OdeSystem& system, const Tolerances& tolerances);

/// Rodas4, with dense matrices. On a small system it is several times faster than Debian's unoptimised CVODES, and a
/// restart costs it nothing.
std::unique_ptr<Integrator> makeRosenbrock(OdeSystem& system, const Tolerances& tolerances);

/// The variable-order BDF of IDAS, for a differential-algebraic system of index 1: from `firstAlgebraic` on, the rates
/// are residuals that stay zero. At a restart they must be within the tolerances, and they then decay over about one
/// step. The algebraic states stay on the solution branch that they start on, and never jump across their `bounds`.
std::unique_ptr<Integrator> makeDaeBdf(OdeSystem& system, const Tolerances& tolerances, int firstAlgebraic,
                                       std::vector<Range> bounds);

/// The fallback of makeDaeBdf integrates only the differential states, and solves for the algebraic ones at each
/// evaluation. It is slower, but passes points where an algebraic state has an infinite derivative, such as a flow that
/// reverses in q |q| = dp or ends in q^2 = h. Null if the algebraic equations couple too many states.
std::unique_ptr<Integrator> makeNestedBdf(OdeSystem& system, const Tolerances& tolerances, int firstAlgebraic,
                                          std::span<const Range> bounds);

} // namespace retort
