#pragma once

#include "estimation/observations.h"
#include "estimation/observed_model.h"
#include "support/monitor.h"

namespace retort {

struct PlantTrial {
    std::vector<double> times;
    std::vector<int> strides;   ///< Each sensor is read once in this many rows.
    std::vector<double> delays; ///< The time from each sensor's sample to its result.
    Vector disturbances;        ///< The spectral densities of the process noise.
    Vector variances;           ///< The variances of the measurement noise.
    std::uint64_t seed = 1;
};

struct SimulatedPlant {
    ObservationLog log;                     ///< Ends early if the simulation fails.
    std::vector<std::vector<double>> truth; ///< For each reported output.
    std::optional<Diagnostic> failure;
};

/// Initial states one standard deviation from the estimator's, with alternating signs where the bounds allow.
std::vector<double> offsetInitialStates(const ObservedModel& observed, const Vector& variances);

/// Runs the model from its start as if it were the plant. Throws Cancelled.
SimulatedPlant simulatePlant(const ObservedModel& plant, const PlantTrial& trial, const Monitor& monitor);

} // namespace retort
