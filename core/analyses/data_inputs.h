#pragma once

#include "analyses/analysis.h"
#include "dynamics/drive.h"

namespace retort {

/// `data`, `inputs` and what goes with them.
std::vector<OptionSpec> inputOptions();

/// A run's setting and drives, with the values that `inputs` takes from data.
struct DataInputs {
    Setting setting;
    std::vector<Drive> drives;
    std::vector<std::string> warnings;
};

/// Throws InputError.
DataInputs dataInputsOf(const Request& request, double until);

} // namespace retort
