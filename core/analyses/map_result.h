#pragma once

#include "analyses/analysis.h"
#include "dynamics/steady_states.h"

namespace retort {

/// The result of a request with the options of `regime_map`.
Result mapResult(const Request& request, Effort effort);

} // namespace retort
