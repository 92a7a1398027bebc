#include "import/clocks.h"

#include "data/dates.h"
#include "import/cell_text.h"
#include "import/vocabulary.h"
#include "support/text.h"
#include "units/units.h"

#include <cmath>

namespace retort::importing {
namespace {

constexpr double secondsInHour = 3600;

/// How the readings follow each other, from the earliest on.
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

/// The seconds in the first part of 12:30, if the headings tell: "Time (mm:ss)", "t [h:min]", "Time (min)".
std::optional<double> statedLead(const Field& field) {
    for (const std::string& word : wordsOf(field.name + " " + field.unit)) {
        if (word == "hh" || word == "clock" || word == "uhrzeit" || word == "ora" || secondsIn(word) >= secondsInHour) {
            return secondsInHour;
        }
        if (word == "mm" || word == "m" || secondsIn(word)) {
            return 60;
        }
    }
    return std::nullopt;
}

/// The period of the clock that the column was read from; 0 if it is a stopwatch's, whose first reading comes within a
/// step of 0.
double periodOf(const Field& field, bool areMinutes) {
    const double period = areMinutes ? secondsInHour : secondsInDay;
    const Range extent = extentOf(field.values);
    const ClockSteps steps = clockStepsOf(field.values);
    if (extent.high > period || hints(field.name, Role::Duration)) {
        return 0;
    }
    // A spreadsheet shows times of day with fractions of a second as mm:ss.0, and saves them so.
    const bool startsAtZero =
        steps.first <= (areMinutes ? extent.width() : std::min(steps.longestRise, 2 * secondsInHour));
    const bool startsAgain = steps.deepestFall >= std::max(period / 2, period - 2 * steps.longestRise);
    return startsAgain || !startsAtZero ? period : 0;
}

/// Nobody writes whole minutes as 03:00, and a column that ends late in the evening is a day's.
bool mayBeMinutes(const Field& field) {
    return field.clockPeriod == 0 && !Range{20 * secondsInHour, secondsInDay}.contains(extentOf(field.values).high) &&
           std::ranges::any_of(field.values, [](double time) { return std::fmod(time, secondsInHour) > 0; });
}

void settleClock(Field& field, bool isTime, Job& job) {
    const std::optional<UndatedTimes> given = job.given.times;
    const bool isOpen = field.found.shortClocks == ShortClocks::Open;
    const bool isScaled = isOpen && (given ? given == UndatedTimes::MinutesSeconds : statedLead(field) == 60);
    const bool areMinutes = isScaled || field.found.shortClocks == ShortClocks::Minutes;
    std::ranges::for_each(field.values, [isScaled](double& time) { time /= isScaled ? 60 : 1; });
    if (isTime && given.value_or(UndatedTimes::TimeOfDay) == UndatedTimes::TimeOfDay) {
        field.clockPeriod = given ? (areMinutes ? secondsInHour : secondsInDay) : periodOf(field, areMinutes);
    }
    if (isTime && isOpen && !given && !statedLead(field) && mayBeMinutes(field)) {
        job.doubt("times", 0,
                  "the times in " + inQuotes(field.name) + " may be hours and minutes, or minutes and seconds; set " +
                      setting("times", "hours_minutes") + " or " + setting("times", "minutes_seconds"),
                  {{"hours_minutes", "Hours and minutes"}, {"minutes_seconds", "Minutes and seconds"}}, false);
    }
    job.note(inQuotes(field.name) + " was read as " + (areMinutes ? "minutes and seconds" : "hours and minutes") +
             (field.clockPeriod > 0 ? " on a clock" : " that have passed") + ", and is given in seconds.");
}

} // namespace

void settleClocks(Fields& fields, int time, Job& job) {
    for (int i = 0; i < sizeOf(fields); ++i) {
        if (fields[i].kind == Kind::Clock) {
            settleClock(fields[i], i == time, job);
            fields[i].unit = "s";
        }
    }
}

void unwrapClock(const Field& time, Numbers& readings) {
    if (time.clockPeriod == 0) {
        return;
    }
    const ClockSteps steps = clockStepsOf(readings);
    const auto isReading = [](double value) { return !std::isnan(value); };
    // A tag that is first read after midnight follows the first row of the file.
    double last = steps.runsBackwards || readings.empty() ? 0 : *std::ranges::find_if(time.values, isReading);
    double shift = 0;
    for (std::size_t i = 0; i < readings.size(); ++i) {
        if (double& reading = readings[steps.runsBackwards ? readings.size() - 1 - i : i]; isReading(reading)) {
            shift += last - reading - shift >= time.clockPeriod / 2 ? time.clockPeriod : 0;
            last = reading += shift;
        }
    }
}

} // namespace retort::importing
