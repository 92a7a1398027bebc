#pragma once

#include "data/table.h"

// Seconds on a dial that starts again after its period: a day, or an hour where only minutes and seconds are shown.
namespace retort {

/// Whether the times are a clock's. Otherwise they are a stopwatch's, whose first reading comes soon after 0.
bool isReadFromClock(const Numbers& times, double period);

/// Makes the `readings` go on where the clock starts again. They are some or all of the rows of `log`, so a tag that is
/// first read after midnight follows the log's first row. A period of 0 changes nothing.
void unwrapClock(Numbers& readings, const Numbers& log, double period);

} // namespace retort
