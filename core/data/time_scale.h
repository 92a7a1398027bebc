#pragma once

#include "data/dataset.h"

// What the numbers of a column of times mean: where they start, and how they compare with those of another table.
namespace retort {

/// Whether t = 0 is at the first row, as it is for dates and times of day. Other times count from 0.
bool countsFromFirstRow(const Column& time);

/// The time at which t = 0, for a run of all the rows. Excluded rows count, so excluding one moves no other.
double startOfRun(const Dataset& data, const Column& time);

/// A time as a user types it for this column: a date, a time of day such as 9:30, or a number.
std::optional<double> parseTime(const Column& time, std::string_view text);

/// Converts times from one unit of time to another. False if that changes nothing, or if either is not a unit of time.
bool rescaleTimes(Numbers& times, std::string_view fromUnit, std::string_view toUnit);

struct AlignedTimes {
    Numbers times;
    std::string conversion;         ///< What was done to the times, as the end of a sentence; empty if nothing was.
    std::optional<Message> warning; ///< What had to be assumed.
    std::optional<Message> error;   ///< Why the times cannot be compared; `times` is then empty.
};

/// The times in `theirs`, converted to the unit and the time zone of `ours`.
AlignedTimes alignedTimes(const Column& theirs, const Column& ours);

/// Whether times in seconds were read from a clock that starts again after `period`: a day, or an hour where only
/// minutes and seconds are shown. Otherwise they are a stopwatch's, whose first reading comes soon after 0.
bool isReadFromClock(const Numbers& times, double period);

/// Adds a period each time the clock starts again. `readings` are some or all of the rows of `log`, so a tag that is
/// first read after midnight is placed after the log's first row. A period of 0 changes nothing.
void unwrapClock(Numbers& readings, const Numbers& log, double period);

} // namespace retort
