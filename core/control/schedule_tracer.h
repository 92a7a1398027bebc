#pragma once

#include "control/schedule_problem.h"

namespace retort {

/// The schedule over the longest stretch of the range in which the demand can be met. Throws Cancelled.
Schedule traceSchedule(const Model& model, const Setting& setting, const ScheduleDemand& demand,
                       const Monitor& monitor);

} // namespace retort
