#pragma once

#include "estimation/observed_model.h"
#include "numerics/state_space/observable_space.h"
#include "support/monitor.h"

namespace retort {

/// The observability of a linearised model.
struct Observability {
    ObservableSpace space;         ///< In balanced coordinates.
    bool isDetectable = false;     ///< Every unobservable mode is stable.
    std::vector<int> unobservable; ///< The states that take part in an unobservable direction.

    int rank() const { return space.rank(); }
};

Observability observabilityOf(const ScaledModel& linear);

/// The unobservable states, without the discrete ones.
std::vector<int> unobservableStatesOf(const ObservedModel& observed, const Observability& observability);

/// "'x' is not observable from 'y'", and whether its error decays.
std::string unobservableText(const ObservedModel& observed, const Observability& observability);

/// For each sensor, the derivatives of its readings (rows) by the scaled initial states (columns).
using OutputSensitivities = std::vector<Matrix>;

inline constexpr int readingsOverHorizon = 100;

/// Three of the slowest time constants, but no longer than it takes an unstable mode to grow a hundredfold.
double horizonOf(const Matrix& a);

/// The sensitivities C exp(A t) at evenly spaced times over the horizon.
OutputSensitivities linearSensitivitiesOf(const ScaledModel& linear, double horizon);

/// What the readings tell of initial states that have independent priors with a standard deviation of one scale each.
struct Information {
    double bits = 0;            ///< log2 det(I + W) / 2, where W is the observability Gramian weighted by the noise.
    Vector remainingDeviations; ///< The posterior standard deviations, in scales.
};

/// `deviations` are the standard deviations of the measurement noise.
Information informationOf(const OutputSensitivities& sensitivities, const Vector& deviations,
                          const std::vector<int>& sensors);

/// The sensitivities along a trajectory, by finite differences of runs, which pass through events and switches.
struct RunSensitivities {
    std::vector<double> times;               ///< Evenly spaced.
    std::vector<std::vector<double>> states; ///< At each of those times.
    OutputSensitivities sensitivities; ///< The rows for `times` are followed by early ones, which show fast modes.
    OutputSensitivities errors;        ///< Their errors, estimated from a second size of perturbation.
    std::optional<Diagnostic> failure;
};

/// Throws Cancelled.
RunSensitivities runSensitivitiesOf(const ObservedModel& observed, double until, const Monitor& monitor);

/// The observability of the initial state from a whole run, to the accuracy of the finite differences.
struct RunObservability {
    int rank = 0;
    std::vector<int> unobservable;
};

RunObservability runObservabilityOf(const RunSensitivities& run, const std::vector<int>& sensors);

} // namespace retort
