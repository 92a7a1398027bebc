#pragma once

#include "data/table.h"

#include <set>

// The keys of result files, such as `r2_cumulative`, as a reader would have them: "R² cumulative".
namespace retort {

/// The names in a project's models, data and options. They stay as they are, alone or within a key.
using UsersNames = std::set<std::string, std::less<>>;

std::string keyInWords(const std::string& key, const UsersNames& own);

/// Rewords its name, its headings, and the cells that are keys, such as the types of special points.
Table tableInWords(Table table, const UsersNames& own);

} // namespace retort
