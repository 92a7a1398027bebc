#pragma once

#include "import/layout/table_structure.h"

namespace retort::importing {

/// Reads the rows of data into fields. The leading rows suggest each column's kind, the decimal mark and the order of
/// dates; if the rest of the source shows otherwise, it is read again.
RawTable readRawTable(RowSource& source, const LeadingRows& leading, TableStructure structure, ImportState& state);

} // namespace retort::importing
