#pragma once

#include "analyses/api/analysis.h"

// Which columns a statistical model takes where the user names none.
namespace retort {

/// The columns of numbers without the time, the `targets`, what formulas tie to these, and row counters. `warnings` is
/// told of the last two, unless they are among the `bookkeeping`, which is left out too.
NameList defaultVariables(const Dataset& data, const NameList& targets, Warnings& warnings,
                          const NameList& bookkeeping = {});

} // namespace retort
