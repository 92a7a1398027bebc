#pragma once

#include "import/field.h"

namespace retort::importing {

/// Counts the cells of these fields that became missing, says what they held, and warns of those that deserve a look.
void reportSetAside(const Fields& fields, Job& job);

/// Warns of numbers such as -999 that stand far from the rest of their column.
void warnOfSentinels(const Fields& fields, Job& job);

} // namespace retort::importing
