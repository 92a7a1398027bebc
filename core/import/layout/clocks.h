#pragma once

#include "import/cells/field.h"

// Times without a date: those of a clock, which pass midnight, and those of a stopwatch, which count from 0.
namespace retort::importing {

/// Settles what each such column means, and gives it in seconds. `time` is the index of the table's time, or -1.
void settleClocks(Fields& fields, int time, Job& job);

} // namespace retort::importing
