#pragma once

#include "numerics/integrators/integrator.h"

namespace retort {

/// An alternative to IDAS that integrates only the differential states, and solves for the algebraic ones at each
/// evaluation. It is slower, but passes points where an algebraic state has an infinite derivative, such as a flow that
/// reverses in q |q| = dp or ends in q^2 = h. Null if the algebraic equations couple too many states.
std::unique_ptr<Integrator> makeNestedBdf(OdeSystem& system, const Tolerances& tolerances, int firstAlgebraic,
                                          std::span<const Range> bounds);

} // namespace retort
