#pragma once

#include "analyses/api/options.h"
#include "numerics/state_space/pole_placement.h"

namespace retort {

/// Reads the option `poles`: numbers, and complex ones as "-2+3i" beside "-2-3i", or both at once as "-2±3i" or
/// "-2+-3i". Throws InputError.
Poles polesOf(const Options& options);

} // namespace retort
