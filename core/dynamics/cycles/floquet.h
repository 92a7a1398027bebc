#pragma once

#include "dynamics/cycles/collocation.h"

namespace retort {

/// The Floquet multipliers of a cycle by falling modulus, without the trivial one. Empty when they cannot be trusted,
/// as on an orbit that all but touches a saddle.
std::vector<std::complex<double>> floquetMultipliers(SteadySystem& system, const Cycle& cycle, const Vector& scale);

} // namespace retort
