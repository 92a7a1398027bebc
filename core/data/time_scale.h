#pragma once

#include "data/dataset.h"

// What the numbers of a column of times mean: where they start, and how they compare with those of another table.
namespace retort {

/// Dates and times of day tell nothing of when a run began, so it begins at its first row. Other times count from 0.
bool countsFromFirstRow(const Column& time);

/// The time at which t = 0, for a run of all the rows. Excluded rows count, so excluding one moves no other.
double startOfRun(const Dataset& data, const Column& time);

/// A time as a user types it for this column: a date, a time of day such as 9:30, or a number.
std::optional<double> parseTime(const Column& time, std::string_view text);

struct AlignedTimes {
    Numbers times;
    std::string conversion; ///< What was done to them, as the end of a sentence; empty if nothing was.
    std::string doubt;      ///< What had to be assumed.
    std::string fault;      ///< Why they cannot be compared; there are then no times.
};

/// The times in `theirs`, in the unit and on the clock of `ours`.
AlignedTimes alignedTimes(const Column& theirs, const Column& ours);

} // namespace retort
