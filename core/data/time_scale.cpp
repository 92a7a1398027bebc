#include "data/time_scale.h"

#include "data/dates.h"
#include "support/basics.h"
#include "support/text.h"
#include "units/units.h"

#include <cmath>

namespace retort {
namespace {

void shiftTimes(Numbers& times, double shift) {
    std::ranges::for_each(times, [shift](double& time) { time += shift; });
}

void alignClocks(AlignedTimes& aligned, const Column& theirs, const Column& ours) {
    if (theirs.utcOffset && ours.utcOffset && *theirs.utcOffset != *ours.utcOffset) {
        shiftTimes(aligned.times, *ours.utcOffset - *theirs.utcOffset);
        aligned.conversion = "moved from " + zoneText(*theirs.utcOffset) + " to " + zoneText(*ours.utcOffset);
    }
    // Dates without a zone are on the plant's clock. That agrees with a stated local offset, but perhaps not with UTC.
    if (theirs.utcOffset.has_value() != ours.utcOffset.has_value() &&
        theirs.utcOffset.value_or(ours.utcOffset.value_or(0)) == 0) {
        aligned.warning =
            Message("time-zone-assumed", "one table's dates are in UTC, and the other's were assumed to be in UTC too; "
                                         "if they are local, give that data a time_zone, such as \"UTC+1\"");
    }
}

/// Each table counts from the midnight before its own first row, so one that starts after midnight lacks a day.
void alignDays(AlignedTimes& aligned, const Column& ours) {
    const Range own = extentOf(*ours.numbers());
    const Range other = extentOf(aligned.times);
    for (const double shift : {secondsInDay, -secondsInDay}) {
        const bool areApart = other.high < own.low || other.low > own.high;
        if (areApart && other.low + shift <= own.high && other.high + shift >= own.low) {
            shiftTimes(aligned.times, shift);
            aligned.conversion = shift > 0 ? "taken as those of the next day" : "taken to start on the day before";
        }
    }
}

/// The steps between successive readings of a clock, taken from the earliest reading on.
struct ClockSteps {
    bool runsBackwards = false;
    double first = notANumber;
    double longestRise = 0;
    double deepestFall = 0;
};

ClockSteps clockStepsOf(Numbers times) {
    std::erase_if(times, [](double time) { return std::isnan(time); });
    long balance = 0;
    Range steps{0, 0};
    for (std::size_t i = 1; i < times.size(); ++i) {
        const double step = times[i] - times[i - 1];
        balance += std::abs(step) < secondsInDay / 2 ? static_cast<int>(step > 0) - static_cast<int>(step < 0) : 0;
        steps = steps.unitedWith({step, step});
    }
    return balance < 0 ? ClockSteps{true, times.back(), -steps.low, steps.high}
                       : ClockSteps{false, times.empty() ? 0 : times.front(), steps.high, -steps.low};
}

} // namespace

bool countsFromFirstRow(const Column& time) {
    return time.isDate || time.isTimeOfDay;
}

double startOfRun(const Dataset& data, const Column& time) {
    if (!countsFromFirstRow(time)) {
        return 0;
    }
    return data.startBeforeExclusion && &time == data.time().get() ? *data.startBeforeExclusion
                                                                   : extentOf(*time.numbers()).low;
}

std::optional<double> parseTime(const Column& time, std::string_view text) {
    const std::optional<double> number = parseNumber(text);
    if (time.isDate) {
        return number ? momentOfUnixTime(*number) : parseIsoDate(text);
    }
    if (number || !time.isTimeOfDay) {
        return number;
    }
    const std::optional<double> clock =
        parseIsoDate((text.find(':') == 1 ? "1970-01-01 0" : "1970-01-01 ") + std::string(text));
    const Range span = extentOf(*time.numbers());
    return clock && *clock < span.low && span.high >= secondsInDay &&
                   *clock + secondsInDay - span.high < span.low - *clock
               ? *clock + secondsInDay
               : clock;
}

bool rescaleTimes(Numbers& times, std::string_view fromUnit, std::string_view toUnit) {
    const std::optional<double> from = secondsIn(fromUnit);
    const std::optional<double> to = secondsIn(toUnit);
    if (!from || !to || *from == *to) {
        return false;
    }
    // Multiplying first keeps whole multiples exact.
    std::ranges::for_each(times, [&](double& time) { time = time * *from / *to; });
    return true;
}

AlignedTimes alignedTimes(const Column& theirs, const Column& ours) {
    if (theirs.isDate != ours.isDate) {
        return {.error = Message("unit-mismatch", "one of " + inQuotes(ours.name) + " and " + inQuotes(theirs.name) +
                                                      " holds dates, and the other plain numbers")};
    }
    AlignedTimes aligned{*theirs.numbers()};
    if (ours.isDate) {
        alignClocks(aligned, theirs, ours);
        return aligned;
    }
    if (ours.unit.empty() || theirs.unit.empty()) {
        return aligned;
    }
    // The "time" of a table may also be a length or a volume.
    const std::optional<UnitConversion> conversion =
        secondsIn(theirs.unit) && secondsIn(ours.unit) ? UnitConversion() : unitConversion(theirs.unit, ours.unit);
    if (!conversion) {
        return {.error =
                    Message("unit-mismatch", "its times are in " + theirs.unit + ", which cannot be converted to " +
                                                 ours.unit + "; correct one of them in the 'units' of its data")};
    }
    std::ranges::transform(aligned.times, aligned.times.begin(), *conversion);
    if (rescaleTimes(aligned.times, theirs.unit, ours.unit) || conversion->changesNumbers()) {
        aligned.conversion = "converted from " + theirs.unit + " to " + ours.unit;
    }
    if (ours.isTimeOfDay || theirs.isTimeOfDay) {
        alignDays(aligned, ours);
    }
    return aligned;
}

bool isReadFromClock(const Numbers& times, double period) {
    const Range extent = extentOf(times);
    const ClockSteps steps = clockStepsOf(times);
    // A spreadsheet shows times of day with fractions of a second as mm:ss.0, and saves them so.
    const double ofShortRun = extent.high < secondsInDay / 2 ? std::min(extent.width(), secondsInHour - 1) : 0;
    const double soon =
        period < secondsInDay ? extent.width() : std::max(ofShortRun, std::min(steps.longestRise, 2 * secondsInHour));
    const bool startsAgain = steps.deepestFall >= std::max(period / 2, period - 2 * steps.longestRise);
    return extent.high <= period && (startsAgain || steps.first > soon);
}

void unwrapClock(Numbers& readings, const Numbers& log, double period) {
    const auto isReading = [](double value) { return !std::isnan(value); };
    const auto first = std::ranges::find_if(log, isReading);
    if (period == 0 || first == log.end()) {
        return;
    }
    const bool runsBackwards = clockStepsOf(readings).runsBackwards;
    double last = runsBackwards ? 0 : *first;
    double shift = 0;
    for (std::size_t i = 0; i < readings.size(); ++i) {
        if (double& reading = readings[runsBackwards ? readings.size() - 1 - i : i]; isReading(reading)) {
            shift += last - reading - shift >= period / 2 ? period : 0;
            reading += shift;
            last = reading;
        }
    }
}

} // namespace retort
