#pragma once

#include "dynamics/simulation/hybrid_run.h"
#include "estimation/observed_model.h"
#include "numerics/state_space/linear_flow.h"

namespace retort {

inline constexpr long mostStepsBetweenRows = 200'000;

/// Integrates the model, with the transition matrix and process noise of the same path. Its calls throw RunFailure.
class StatePredictor {
public:
    /// `density` is the spectral density of the process noise. If given, `fixedJacobian` replaces that of the rates.
    StatePredictor(const ObservedModel& observed, double until, const Vector& density,
                   std::optional<Matrix> fixedJacobian = {}, long mostSteps = mostStepsBetweenRows);

    void reinitialise(double time, const Vector& states) { run_.reinitialise(time, spanOf(states)); }
    LinearFlow advanceTo(double time);

    /// Moves to corrected states. Returns the linearised effect of the events that the move triggers.
    LinearFlow correct(const Vector& states);

    /// Whether an event fired in the last of these calls.
    bool hasFired() const { return hasFired_; }

    long steps() const { return steps_; }
    RunPoint point() const { return {run_.time(), run_.states(), run_.parameters()}; }

    /// Says that `subject` stopped at the present time, and why.
    Diagnostic diagnosticOf(const RunFailure& failure, const std::string& subject) const;

    /// Integrates other states over `times` without events, as the sigma points need.
    Vector endOf(Range times, const Vector& states);

private:
    void resetFlow();
    void noteStep(Range times, std::span<const double> halfway);
    /// Appends the pending steps to the flow, with their mean Jacobian.
    void flush();

    const ObservedModel& observed_;
    SimulationOptions options_;
    Tolerances tolerances_;
    HybridRun run_;
    RunCallbacks watcher_;
    StateFunction rates_;
    std::vector<StateFunction> resets_;
    Matrix density_;
    std::optional<Matrix> fixedJacobian_;
    std::shared_ptr<const Model> smoothModel_;
    std::unique_ptr<HybridRun> smoothRun_;

    LinearFlow flow_;
    bool hasFired_ = false;
    long steps_ = 0;

    // Steps with nearly the same Jacobian are taken together.
    Matrix firstJacobian_;
    Matrix jacobianIntegral_;
    double pending_ = 0;
};

/// The Cholesky factor of a semidefinite covariance. Its column is zero for a state that the earlier ones determine.
Matrix choleskyRootOf(const Matrix& covariance);

} // namespace retort
