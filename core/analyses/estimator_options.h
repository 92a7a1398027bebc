#pragma once

#include "analyses/options.h"

namespace retort {

/// The options of the kind `estimator`, in the order of its form.
std::vector<OptionSpec> estimatorOptions();

} // namespace retort
