#pragma once

#include "import/cells/field.h"

namespace retort::importing {

/// Drops last rows that sum up the others. A label such as "Total" in a column of texts may also name a stream, so the
/// numbers have to bear it out.
void dropTotals(Body& body, Job& job);

} // namespace retort::importing
