#pragma once

#include "analyses/api/analysis.h"
#include "transition/setup.h"

namespace retort {

/// Reads the options of a transition, without solving anything. Throws InputError.
TransitionSpec transitionSpecOf(const Request& request);

/// The states and outputs to plot.
NameList shownInTransition(const Request& request);

} // namespace retort
