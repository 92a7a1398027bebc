#pragma once

#include "numerics/sparsity.h"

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
};

struct Tolerances {
    double relative = 1e-8;
    std::vector<double> absolute; ///< One a state.
};

enum class StepOutcome { Advanced, RatesUndefined, NoConvergence, AccuracyNotMet, ToleranceTooTight };

/// Variable-order BDF on CVODES, one step at a time, with a sparse solver for large systems. Internally time counts
/// from the last restart, so a fast transient late in a run is resolved as well as an early one.
class Integrator {
public:
    Integrator(OdeSystem& system, const Tolerances& tolerances);
    ~Integrator();
    Integrator(const Integrator&) = delete;
    Integrator& operator=(const Integrator&) = delete;

    /// Forgets the past, as is needed after a jump. A `firstStep` of 0 leaves the choice to the solver.
    void restart(double time, std::span<const double> states, double firstStep);

    /// Takes one step, which ends at `stopTime` at the latest.
    StepOutcome step(double stopTime);

    double time() const;
    std::span<const double> states() const;

    /// The states at a time within the last step.
    void interpolate(double time, std::span<double> out) const;

    /// The state with the largest share in the error estimate.
    int leastAccurateState() const;

private:
    struct Solver;
    std::unique_ptr<Solver> solver_;
};

} // namespace retort
