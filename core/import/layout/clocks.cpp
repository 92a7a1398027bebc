#include "import/layout/clocks.h"

#include "data/clock.h"
#include "data/dates.h"
#include "import/cells/cell_text.h"
#include "import/cells/vocabulary.h"
#include "support/text.h"
#include "units/units.h"

#include <cmath>

namespace retort::importing {
namespace {

/// The seconds in the first part of 12:30, if the headings tell: "Time (mm:ss)", "t [h:min]", "Time (min)".
std::optional<double> statedLead(const Field& field) {
    for (const std::string& word : wordsOf(folded(field.name + " " + field.unit))) {
        if (word == "hh" || word == "clock" || word == "uhrzeit" || word == "ora" || secondsIn(word) >= secondsInHour) {
            return secondsInHour;
        }
        if (word == "mm" || word == "m" || secondsIn(word)) {
            return 60;
        }
    }
    return std::nullopt;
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
    const bool isDuration = field.found.isElapsed || hints(field.name, Role::Duration);
    const double period = areMinutes ? secondsInHour : secondsInDay;
    if (isTime && (given ? given == UndatedTimes::TimeOfDay : !isDuration && isReadFromClock(field.values, period))) {
        field.clockPeriod = period;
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

} // namespace retort::importing
