#pragma once

#include "import/cells/field.h"

namespace retort::importing {

/// Counts the cells of these fields that became missing, says what they held, and warns of those that deserve a look.
void reportSetAside(const Fields& fields, Job& job);

/// Makes numbers such as -999 missing where they stand far from the rest of their column, and warns of them. `time` is
/// the index of the table's time, or -1.
void setAsideSentinels(Fields& fields, int time, Job& job);

} // namespace retort::importing
