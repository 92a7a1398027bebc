#pragma once

#include "analyses/api/options.h"
#include "data/dataset.h"
#include "support/monitor.h"

namespace retort {

inline constexpr int mostFormulas = 1000;

/// The data with its derived columns and exclusions. Throws InputError or Cancelled.
Dataset finishedData(Dataset data, const Options& options, const Monitor& monitor);

/// The rows that an option of the type Rows lists. Throws InputError for one that the data does not have.
Flags listedRows(const Dataset& data, const Options& options, const std::string& option, Warnings& warnings);

/// The rows that `exclude_rows` and `exclude_times` name. Throws InputError.
Flags excludedRows(const Dataset& data, const Options& options, Warnings& warnings);

/// The options with which exactly the rows that are excluded now, and also `rows`, are excluded. With times that allow
/// it, runs of rows become stretches of time, which stay right when a file is exported anew.
OptionValues withRowsExcluded(OptionValues options, const Dataset& data, const Flags& rows);

/// The options with which these rows count again, as far as the options excluded them.
OptionValues withRowsIncluded(OptionValues options, const Dataset& data, const Flags& rows);

bool excludeSameRows(const OptionValues& a, const OptionValues& b);

} // namespace retort
