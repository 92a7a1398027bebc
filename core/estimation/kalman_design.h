#pragma once

#include "estimation/observations.h"
#include "estimation/observed_model.h"

namespace retort {

/// Throws Unsuitable if the model cannot be linearised at its start, or is not detectable there.
void requireDetectable(const ObservedModel& observed);

/// Whether the Jacobian changes by at most 5 % over a typical time constant, so that a gain for the start stays valid.
bool keepsItsLinearisation(const ObservedModel& observed);

/// The solution of x' = A x from `initial`, with a column for each of `count` times that are `step` apart.
Matrix freeResponseOf(const Matrix& a, const Vector& initial, double step, int count);

/// The continuous Kalman filter at the model's start: P' = A P + P A' + Q - P C' R^-1 C P, and K = P C' R^-1.
class KalmanDesign {
public:
    struct Solution {
        Matrix covariance;
        Matrix gain;
    };

    /// Both noises are spectral densities here. Throws Unsuitable if the model is not detectable.
    KalmanDesign(const ObservedModel& observed, const NoiseLevels& noise);

    /// The stabilising solution of the algebraic Riccati equation, if there is one.
    const std::optional<Solution>& steady() const { return steady_; }

    /// The solution of the differential Riccati equation at this time after the start.
    Solution after(double time) const;

private:
    Solution solutionOf(const Matrix& scaledCovariance) const;

    Vector scales_;
    // The members below are in scaled states.
    ScaledModel linear_;
    Matrix weightedSensors_; ///< C' R^-1.
    Matrix process_;
    Matrix initial_;
    std::optional<Solution> steady_;
};

} // namespace retort
