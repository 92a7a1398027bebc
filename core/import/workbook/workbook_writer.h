#pragma once

#include "data/table.h"
#include "support/monitor.h"

namespace retort {

/// The bytes of an .xlsx file with one sheet, which importData reads back unchanged. Text never becomes a formula.
/// Throws Cancelled, or InputError if the columns do not fit a sheet or there is no room for temporary files.
std::string toWorkbook(const std::string& sheetName, const std::vector<const Column*>& columns,
                       const Monitor& monitor = {});

} // namespace retort
