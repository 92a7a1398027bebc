#pragma once

#include "import/cells/field.h"

namespace retort::importing {

/// Gives each column of numbers its unit: from the row of units, or else from its heading or its cells. `time` is the
/// index of the table's time, or -1.
void settleUnits(Fields& fields, int time, ImportState& state);

} // namespace retort::importing
