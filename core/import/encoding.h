#pragma once

#include "import/byte_source.h"
#include "import/job.h"

namespace retort::importing {

/// The encoding that was given, or the one that the first `bytesToSearch` bytes show. Fails if the file is not text.
std::string chooseEncoding(ByteSource& source, long bytesToSearch, Job& job);

} // namespace retort::importing
