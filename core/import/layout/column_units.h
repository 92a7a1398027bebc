#pragma once

#include "import/cells/field.h"

namespace retort::importing {

/// Gives each column of numbers that the row of units leaves without one the unit in its cells or in its heading.
/// `time` is the index of the table's time, or -1.
void settleUnits(Fields& fields, int time, Job& job);

} // namespace retort::importing
