#pragma once

#include "numerics/integrators/integrator.h"

namespace retort {

/// An integrator of makeDaeBdf's kind that integrates the other states alone, and solves for the algebraic ones at each
/// evaluation. That is slower, but passes where an algebraic value has an infinite slope, as a flow has that reverses
/// in q |q| = dp or ends in q^2 = h. Null if the algebraic values couple too many states with each other.
std::unique_ptr<Integrator> makeNestedBdf(OdeSystem& system, const Tolerances& tolerances, int firstAlgebraic,
                                          std::span<const Range> bounds);

/// Where `usual` fails, `rescue` goes on until the next restart.
std::unique_ptr<Integrator> withRescue(std::unique_ptr<Integrator> usual, std::unique_ptr<Integrator> rescue);

} // namespace retort
