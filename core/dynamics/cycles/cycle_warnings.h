#pragma once

#include "dynamics/branches/diagram.h"
#include "model/model.h"

namespace retort {

/// The multipliers take no account of a jump in the rates.
void warnOfSwitchesOnCycles(Diagram& diagram, const Model& model, Setting setting, int parameter);

/// A family is followed beyond the states' ranges, since its cycles may come back inside.
void warnOfCyclesOutsideRanges(Diagram& diagram, const Model& model, const Setting& setting);

} // namespace retort
