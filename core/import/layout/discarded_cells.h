#pragma once

#include "import/cells/field.h"

namespace retort::importing {

/// Counts the cells of these fields that became missing, notes what they held, and warns of those to be checked.
void reportDiscarded(const Fields& fields, ImportState& state);

/// Makes sentinels such as -999 missing where they lie far from the rest of their column, and warns of them. `time` is
/// the index of the table's time, or -1.
void discardSentinels(Fields& fields, int time, ImportState& state);

} // namespace retort::importing
