#pragma once

#include "analyses/analysis.h"

namespace retort {

/// Throws InputError.
void makeFolder(const std::string& folder);

/// Writes result.json, one CSV file a table, its other files and `figures` into `folder`. The files of an earlier
/// result there are removed, so that none is taken for new. Throws InputError.
void writeResult(const Result& result, const std::string& folder, const std::vector<ResultFile>& figures);

} // namespace retort
