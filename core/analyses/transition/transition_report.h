#pragma once

#include "analyses/transition/transition_setup.h"
#include "analyses/transition/transition_tables.h"

namespace retort {

/// Fills in the summary, values, tables and findings, and a failure if the first plan has one. `replays` may be empty.
void reportTransition(Result& result, const Request& request, const TransitionSetup& setup, const MethodPlans& plans,
                      const MethodPlans& replays);

} // namespace retort
