#pragma once

#include "import/cells/field.h"

namespace retort::importing {

/// If the file has one reading a row, pivots it into a table with the time first and then a field for each tag, and
/// returns true. Throws InputError if the layout is given as long and a column that it needs is missing.
bool pivotIfLong(Fields& fields, ImportState& state);

} // namespace retort::importing
