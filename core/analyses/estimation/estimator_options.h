#pragma once

#include "analyses/api/options.h"

namespace retort {

/// The options of the kind `estimator`, in the order of its form.
OptionSpecs estimatorOptions();

} // namespace retort
