#pragma once

#include "import/job.h"
#include "import/text_source.h"

namespace retort::importing {

/// Tells a workbook from text by its first bytes. Fails for formats that are known and cannot be read.
bool isWorkbook(ByteSource& source, const Job& job);

/// Fails if the file's start shows it to be binary, or a web page.
TextSource openText(ByteSource& source, const Job& job);

} // namespace retort::importing
