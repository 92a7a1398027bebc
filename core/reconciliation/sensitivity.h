#pragma once

#include "reconciliation/fit_problem.h"

namespace retort {

inline constexpr int mostParametersCompared = 200;

/// Parameters that can move together and hardly change any measurement.
struct NearDependence {
    std::vector<int> parameters;
    double collinearity = 0; ///< Infinite if they change none at all.
};

/// How the free parameters of a simulation act on its measurements. Priors are left out.
struct Sensitivities {
    std::vector<int> meters;
    /// By how many sigmas each of `meters` moves when a parameter changes by its own size; zero if it has no effect.
    Matrix effects;
    std::vector<int> idleParameters;
    std::vector<int> idleMeters;
    std::vector<NearDependence> dependences;
};

/// Nothing if the parameters alone do not decide the measured quantities, so that the model is no simulation.
std::optional<Sensitivities> sensitivitiesOf(const FitProblem& problem, const Linearisation& point);

} // namespace retort
