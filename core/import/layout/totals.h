#pragma once

#include "import/cells/field.h"

namespace retort::importing {

/// Drops the last rows if they summarise the others. A label such as "Total" in a column of texts may also name a
/// stream, so the numbers must confirm it.
void dropTotals(RawTable& table, ImportState& state);

} // namespace retort::importing
