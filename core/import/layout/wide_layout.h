#pragma once

#include "import/cells/field.h"

namespace retort::importing {

/// Applies and removes the columns of qualities, and brings tags with times of their own onto common ones. Returns the
/// index of the time, or -1.
int arrangeWide(Body& body, Job& job);

} // namespace retort::importing
