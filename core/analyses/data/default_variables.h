#pragma once

#include "analyses/api/analysis.h"

// Which columns a statistical model takes where the user names none.
namespace retort {

/// The columns of numbers, except the time, the `targets`, the `bookkeeping` columns, row counters, and columns that a
/// formula ties to a target. The last two sorts get a warning.
NameList defaultVariables(const Dataset& data, const NameList& targets, Warnings& warnings,
                          const NameList& bookkeeping = {});

} // namespace retort
