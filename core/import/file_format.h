#pragma once

#include "import/byte_source.h"
#include "import/job.h"

namespace retort::importing {

/// Tells a workbook from text by its first bytes. Fails for formats that are known and cannot be read.
bool isWorkbook(ByteSource& source, const Job& job);

} // namespace retort::importing
