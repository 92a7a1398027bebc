#pragma once

#include "estimation/observations.h"
#include "estimation/observed_model.h"
#include "support/monitor.h"

namespace retort {

struct PlantTrial {
    std::vector<double> times;
    std::vector<int> strides;   ///< Each sensor is read at every so many rows.
    std::vector<double> delays; ///< Until each sensor's readings are known.
    Vector disturbances;        ///< The densities of the noise on the states.
    Vector variances;           ///< Of each sensor's readings.
    std::uint64_t seed = 1;
};

struct SimulatedPlant {
    ObservationLog log;                     ///< As far as the plant got.
    std::vector<std::vector<double>> truth; ///< For each reported output.
    std::optional<Diagnostic> failure;
};

/// Runs the model from its start as if it were the plant. Throws Cancelled.
SimulatedPlant simulatePlant(const ObservedModel& plant, const PlantTrial& trial, const Monitor& monitor);

} // namespace retort
