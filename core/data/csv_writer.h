#pragma once

#include "data/table.h"
#include "support/monitor.h"

namespace retort {

/// One header row, commas, decimal points and numbers that read back exactly. Text that a spreadsheet would run as a
/// formula gets a leading apostrophe.
std::string toCsv(const Table& table);

/// Writes the given columns in the same format. Throws Cancelled.
std::string toCsv(const std::vector<const Column*>& columns, const Monitor& monitor);

using TextSink = std::function<void(std::string_view)>;

/// Hands the text to `sink` piece by piece, so that a long table is never held in memory as text.
void writeCsv(const Table& table, const TextSink& sink);

/// One cell as toCsv writes it.
std::string spreadsheetCell(const Column& column, int row);

} // namespace retort
