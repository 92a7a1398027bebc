#pragma once

#include "reconciliation/balance_system.h"
#include "reconciliation/measurements.h"

namespace retort {

/// A likely value for each unknown: its reading or its guess. Without either, it is as large as the others in a linear
/// balance, or else like the readings that have its unit and range.
Vector usualValues(const BalanceSystem& system, const std::vector<const Meter*>& metersOnUnknowns);

} // namespace retort
