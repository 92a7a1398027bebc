#pragma once

#include "dynamics/branches/diagram.h"
#include "dynamics/steady/steady_system.h"

namespace retort {

struct HopfNormalForm {
    /// The first Lyapunov coefficient l1 = Re(<p, C(q, q, q*)> + 2 <p, B(q, h11)> + <p, B(q*, h20)>)/(2 frequency), for
    /// |q| = 1 in the model's own units and <p, q> = 1. It is negative where a stable cycle is born.
    double lyapunovCoefficient = 0;
    Criticality criticality = Criticality::None;
    ComplexVector eigenvector;
};

/// The normal form at the system's position, where the Jacobian has the eigenvalues +-i `frequency`.
HopfNormalForm hopfNormalForm(SteadySystem& system, double frequency);

} // namespace retort
