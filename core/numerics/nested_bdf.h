#pragma once

#include "numerics/integrator.h"

namespace retort {

inline constexpr int mostNestedStates = 200;

/// Where `usual`, an integrator of makeDaeBdf's kind, fails, this one goes on by integrating the other states alone and
/// solving for the algebraic ones at each evaluation. That is slower, but passes where an algebraic value has an
/// infinite slope, as a flow has that reverses in q |q| = dp.
std::unique_ptr<Integrator> withNestedRescue(std::unique_ptr<Integrator> usual, OdeSystem& system,
                                             const Tolerances& tolerances, int firstAlgebraic,
                                             std::vector<Range> bounds);

} // namespace retort
