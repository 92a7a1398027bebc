#pragma once

#include "data/table.h"
#include "support/monitor.h"

namespace retort {

/// The bytes of an .xlsx file with one sheet, which importData reads back alike. Text never becomes a formula. Throws
/// InputError if the columns do not fit a sheet or the temporary files have no room, or Cancelled.
std::string toWorkbook(const std::string& sheetName, const std::vector<const Column*>& columns,
                       const Monitor& monitor = {});

} // namespace retort
