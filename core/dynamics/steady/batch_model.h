#pragma once

#include "dynamics/steady/conservation.h"
#include "support/monitor.h"

namespace retort {

/// Whether a model is that of a batch, about which steady states tell nothing. It has no isolated steady state, or it
/// is a closed system or uses something up, and no bifurcation along `parameter` says otherwise.
bool isBatchModel(const Model& model, const Setting& setting, const std::optional<FreeParameter>& parameter,
                  const Monitor& monitor);

} // namespace retort
