#pragma once

#include "reconciliation/fit_problem.h"

namespace retort {

inline constexpr int mostParametersCompared = 200;

/// Parameters that can move together and hardly change any measurement.
struct NearDependence {
    std::vector<int> parameters; ///< Here and below, parameters are indices of the system's quantities.
    double collinearity = 0;     ///< The collinearity index; infinite for an exact dependence.
};

/// The incidence matrix of a simulation: how its free parameters affect its measurements. Priors are left out.
struct ParameterIncidence {
    std::vector<int> meters;
    /// By how many standard deviations each of `meters` moves when a parameter changes by its own size.
    Matrix effects;
    std::vector<int> inertParameters;
    std::vector<int> unaffectedMeters;
    std::vector<NearDependence> dependences;
};

/// Nothing if the parameters alone do not decide the measured quantities, so that the model is no simulation.
std::optional<ParameterIncidence> parameterIncidenceOf(const FitProblem& problem, const Linearisation& point);

} // namespace retort
