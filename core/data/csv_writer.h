#pragma once

#include "data/table.h"

namespace retort {

/// One header row, commas, decimal points and numbers that read back exactly. Text that a spreadsheet would run as a
/// formula gets a leading apostrophe.
std::string toCsv(const Table& table);

/// One cell as toCsv writes it.
std::string spreadsheetCell(const Column& column, int row);

} // namespace retort
