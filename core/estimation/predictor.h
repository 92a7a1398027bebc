#pragma once

#include "dynamics/simulation/run.h"
#include "estimation/observed_model.h"
#include "numerics/state_space/linear_flow.h"

namespace retort {

inline constexpr long mostStepsBetweenRows = 200'000;

/// Carries a state forward with the model, and tells what that does to small errors around it. Its calls throw
/// RunFailure.
class Predictor {
public:
    /// `density` is that of the process noise. A `fixedSlopes` stands for the Jacobian of the rates everywhere.
    Predictor(const ObservedModel& observed, double until, const Vector& density,
              std::optional<Matrix> fixedSlopes = {}, long mostSteps = mostStepsBetweenRows);

    void place(double time, const Vector& states) { run_.place(time, spanOf(states)); }
    LinearFlow advanceTo(double time);

    /// The flow is that of the events which the move sets off.
    LinearFlow correct(const Vector& states);

    /// Whether an event fired in the last of these calls.
    bool hasFired() const { return hasFired_; }

    long steps() const { return steps_; }
    RunPoint point() const { return {run_.time(), run_.states(), run_.parameters()}; }

    /// Where other states would go from an earlier time, if there were no events.
    Vector endOf(Range times, const Vector& states);

private:
    void begin();
    void noteStep(Range times, std::span<const double> halfway);
    void flush();

    const ObservedModel& observed_;
    SimulationOptions options_;
    Tolerances tolerances_;
    GuidedRun run_;
    RunWatcher watcher_;
    Slopes rates_;
    std::vector<Slopes> resets_;
    Matrix density_;
    std::optional<Matrix> fixedSlopes_;
    std::shared_ptr<const Model> smoothModel_;
    std::unique_ptr<GuidedRun> smoothRun_;

    LinearFlow flow_;
    bool hasFired_ = false;
    long steps_ = 0;

    // Steps with nearly the same Jacobian are taken together.
    Matrix firstSlopes_;
    Matrix slopeIntegral_;
    double pending_ = 0;
};

/// A lower triangular S with S S' = covariance. Its column is zero for a state that the earlier ones decide.
Matrix rootOf(const Matrix& covariance);

} // namespace retort
