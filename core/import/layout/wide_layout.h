#pragma once

#include "import/cells/field.h"

namespace retort::importing {

/// Applies and removes the quality columns, and merges tags with times of their own onto common times. Returns the
/// index of the time, or -1.
int arrangeWide(RawTable& table, ImportState& state);

} // namespace retort::importing
