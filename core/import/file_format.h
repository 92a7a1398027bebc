#pragma once

#include "import/job.h"
#include "import/text_source.h"

namespace retort::importing {

/// Tells a workbook from text by its first bytes. Fails for a file that is neither.
bool isWorkbook(TextSource& source, const Job& job);

} // namespace retort::importing
