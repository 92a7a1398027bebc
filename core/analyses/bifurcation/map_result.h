#pragma once

#include "analyses/api/analysis.h"
#include "dynamics/steady/steady_states.h"

namespace retort {

/// The result of a request with the options of `regime_map`.
Result mapResult(const Request& request, Effort effort);

} // namespace retort
