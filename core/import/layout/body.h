#pragma once

#include "import/layout/plan.h"

namespace retort::importing {

/// Reads the rows of data into fields. The head suggests each column's kind, the decimal mark and the order of dates;
/// if the rest of the source shows otherwise, it is read again.
Body readBody(RowSource& source, const Head& head, Frame frame, Job& job);

} // namespace retort::importing
