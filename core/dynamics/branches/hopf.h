#pragma once

#include "dynamics/branches/diagram.h"
#include "dynamics/steady/steady_system.h"

namespace retort {

struct HopfNormalForm {
    /// With a critical eigenvector q of unit length in the model's own units and <p, q> = 1, divided by twice the
    /// frequency. Negative means that a stable cycle is born.
    double lyapunovCoefficient = 0;
    Criticality criticality = Criticality::None;
    ComplexVector eigenvector;
};

/// The normal form at the system's position, where the Jacobian has the eigenvalues +-i `frequency`.
HopfNormalForm hopfNormalForm(SteadySystem& system, double frequency);

} // namespace retort
