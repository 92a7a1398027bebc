#pragma once

#include "dynamics/steady/conservation.h"
#include "support/monitor.h"

namespace retort {

/// Whether a model describes a batch process, for which steady states are of no interest. That is so if it has no
/// isolated steady state, or if it is closed or uses up a reactant and has no bifurcation along `parameter`.
bool isBatchModel(const Model& model, const Setting& setting, const std::optional<FreeParameter>& parameter,
                  const Monitor& monitor);

} // namespace retort
