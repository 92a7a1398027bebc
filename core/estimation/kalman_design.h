#pragma once

#include "estimation/observations.h"
#include "estimation/observed_model.h"

namespace retort {

/// Throws Unsuitable if the model, as linearised at its start, hides an error that does not die out, or cannot be
/// linearised there.
void requireDetectable(const ObservedModel& observed);

/// The continuous Kalman filter of the model as linearised at its start.
class KalmanDesign {
public:
    struct Moment {
        Matrix covariance;
        Matrix gain;
    };

    /// All of `noise` but the initial variances are densities. Throws Unsuitable if the model is not detectable.
    KalmanDesign(const ObservedModel& observed, const NoiseLevels& noise);

    /// Nothing if no steady gain makes the errors die out.
    const std::optional<Moment>& steady() const { return steady_; }

    /// The solution of Riccati's equation, this long after the start.
    Moment after(double time) const;

private:
    Moment momentOf(const Matrix& scaledCovariance) const;

    Vector doubts_;
    // In units of the doubts.
    LinearModel linear_;
    Matrix weightedSensors_; ///< C' R^-1.
    Matrix process_;
    Matrix initial_;
    std::optional<Moment> steady_;
};

} // namespace retort
