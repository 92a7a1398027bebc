#pragma once

#include "control/scheduled_loop.h"

namespace retort {

/// The handles come from a copy of the steady-state equations that descends the square of its residuals as the plant
/// runs. `targets` has for some outputs a formula in the parameters of `withTargets`. Throws InputError.
std::string gradientFlowText(const ScheduledPlant& plant, const ModelSource& withTargets,
                             const std::vector<std::pair<int, std::string>>& targets, std::optional<double> gain);

} // namespace retort
