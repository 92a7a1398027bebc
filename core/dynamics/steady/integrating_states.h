#pragma once

#include "dynamics/steady/conservation.h"
#include "dynamics/steady/stability.h"

namespace retort {

/// How many conservation laws hold only because parameters happen to balance, as the flows of an integrating tank do.
/// Such a total is no property of the process, which drifts as soon as they differ.
int integratorCount(const Model& model, Setting setting, const std::vector<FreeParameter>& free);

/// Adds their eigenvalues of zero, which make a state neutral that would otherwise be stable.
void addIntegrators(Spectrum& spectrum, int count);

} // namespace retort
