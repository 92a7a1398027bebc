#pragma once

#include "import/rows.h"

#include <span>

namespace retort::importing {

/// The index of the first of `rows` that holds data, below any titles and headings; their number if none does.
/// The first `knownHeadings` of them are not data.
int findDataStart(std::span<const Row> rows, int knownHeadings);

} // namespace retort::importing
