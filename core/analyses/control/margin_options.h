#pragma once

#include "analyses/api/analysis.h"
#include "control/schedule_problem.h"

namespace retort {

/// `parameters` and `scales`, after a prefix. With one, they may be left out.
OptionSpecs marginOptions(const std::string& prefix);

/// Without its distance. Throws InputError.
MarginDemand marginOf(const Request& request, const std::string& prefix);

/// The positions of the parameters that an option lists. Throws InputError for none, too many, or one that is repeated.
std::vector<int> listedParameters(const Request& request, const std::string& option);

} // namespace retort
