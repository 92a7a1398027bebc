#include "data/time_scale.h"

#include "data/dates.h"
#include "support/basics.h"
#include "support/text.h"
#include "units/units.h"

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
    // Dates that state a local offset are on the plant's clock, as those that state none are. Those in UTC may not be.
    if (theirs.utcOffset.has_value() != ours.utcOffset.has_value() &&
        theirs.utcOffset.value_or(ours.utcOffset.value_or(0)) == 0) {
        aligned.doubt =
            "one table's dates are in UTC, and the other's were taken to be so too; if they are local, give "
            "that data a time_zone, such as \"UTC+1\"";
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

} // namespace

bool countsFromFirstRow(const Column& time) {
    return time.isDate || time.isTimeOfDay;
}

double startOfRun(const Dataset& data, const Column& time) {
    if (!countsFromFirstRow(time)) {
        return 0;
    }
    return data.uncutStart && &time == data.time().get() ? *data.uncutStart : extentOf(*time.numbers()).low;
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

AlignedTimes alignedTimes(const Column& theirs, const Column& ours) {
    if (theirs.isDate != ours.isDate) {
        return {.fault = "one of " + inQuotes(ours.name) + " and " + inQuotes(theirs.name) +
                         " holds dates, and the other plain numbers"};
    }
    AlignedTimes aligned{*theirs.numbers()};
    if (ours.isDate) {
        alignClocks(aligned, theirs, ours);
        return aligned;
    }
    if (ours.unit.empty() || theirs.unit.empty()) {
        return aligned;
    }
    const std::optional<double> from = secondsIn(theirs.unit);
    const std::optional<double> to = secondsIn(ours.unit);
    const std::optional<UnitConversion> conversion = from && to ? std::nullopt : unitConversion(theirs.unit, ours.unit);
    if (!conversion && !(from && to)) {
        return {.fault = "its times are in " + theirs.unit + ", which cannot be converted to " + ours.unit +
                         "; correct one of them in the 'units' of its data"};
    }
    if (conversion ? conversion->changesNumbers() : *from != *to) {
        // Multiplying first keeps whole multiples exact.
        std::ranges::for_each(aligned.times,
                              [&](double& time) { time = conversion ? (*conversion)(time) : time * *from / *to; });
        aligned.conversion = "converted from " + theirs.unit + " to " + ours.unit;
    }
    if (ours.isTimeOfDay || theirs.isTimeOfDay) {
        alignDays(aligned, ours);
    }
    return aligned;
}

} // namespace retort
