#include "data/dates.h"

#include "support/basics.h"
#include "support/text.h"

#include <array>
#include <chrono>
#include <cmath>

namespace retort {
namespace {

struct TimeUnit {
    std::string_view symbol;
    double seconds;
};

constexpr std::array<TimeUnit, 4> timeUnits{{{"d", secondsInDay}, {"h", 3600}, {"min", 60}, {"s", 1}}};

std::string padded(long number, int width) {
    const std::string digits = std::to_string(number);
    return std::string(std::max(0, width - sizeOf(digits)), '0') + digits;
}

/// Whether the text has a digit wherever the pattern has 0, and otherwise the pattern's signs. T may stand for a space.
bool follows(std::string_view text, std::string_view pattern) {
    return std::ranges::equal(text, pattern.substr(0, text.size()), [](char written, char wanted) {
        return wanted == '0' ? written >= '0' && written <= '9'
                             : written == wanted || (wanted == ' ' && written == 'T');
    });
}

} // namespace

std::optional<double> momentOf(int year, int month, int day) {
    if (year < 1 || year > 9999 || month < 1 || month > 12 || day < 1 || day > 31) {
        return std::nullopt;
    }
    const std::chrono::year_month_day date = std::chrono::year(year) / month / day;
    if (!date.ok()) {
        return std::nullopt;
    }
    return static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count()) * secondsInDay;
}

std::string dateText(double moment) {
    using namespace std::chrono;
    if (!(moment >= *momentOf(1, 1, 1) && moment < *momentOf(9999, 12, 31) + secondsInDay)) {
        return exactNumber(moment);
    }
    const sys_time<milliseconds> time(milliseconds(std::llround(1000 * moment)));
    const year_month_day date(floor<days>(time));
    const hh_mm_ss clock(time - floor<days>(time));
    const long thousandths = clock.subseconds().count();
    return padded(static_cast<int>(date.year()), 4) + "-" + padded(static_cast<unsigned>(date.month()), 2) + "-" +
           padded(static_cast<unsigned>(date.day()), 2) + " " + padded(clock.hours().count(), 2) + ":" +
           padded(clock.minutes().count(), 2) + ":" + padded(clock.seconds().count(), 2) +
           (thousandths == 0 ? "" : "." + padded(thousandths, 3));
}

std::optional<double> parseIsoDate(std::string_view text) {
    const int length = sizeOf(text);
    if ((length != 10 && length != 16 && length != 19 && length < 21) || !follows(text, "0000-00-00 00:00:00.000")) {
        return std::nullopt;
    }
    const auto field = [&](int at, int width) {
        return at < length ? parseNumber(text.substr(at, width)).value_or(0) : 0;
    };
    const std::optional<double> day =
        momentOf(static_cast<int>(field(0, 4)), static_cast<int>(field(5, 2)), static_cast<int>(field(8, 2)));
    if (!day || field(11, 2) > 23 || field(14, 2) > 59 || field(17, 6) >= 60) {
        return std::nullopt;
    }
    return *day + 3600 * field(11, 2) + 60 * field(14, 2) + field(17, 6);
}

std::optional<double> momentOfUnixTime(double count) {
    // Each scale is a thousand times the last, so at most one puts the count between 1990 and 2100.
    for (const double perSecond : {1.0, 1e3, 1e6, 1e9}) {
        if (Range{6.3e8, 4.1e9}.contains(count / perSecond)) {
            return count / perSecond;
        }
    }
    return std::nullopt;
}

std::string zoneText(double utcOffset) {
    const long minutes = std::lround(std::abs(utcOffset) / 60);
    return minutes == 0 ? "UTC"
                        : (utcOffset < 0 ? "UTC-" : "UTC+") + std::to_string(minutes / 60) +
                              (minutes % 60 == 0 ? "" : ":" + padded(minutes % 60, 2));
}

std::string durationText(double seconds) {
    const auto* fitting =
        std::ranges::find_if(timeUnits, [seconds](const TimeUnit& unit) { return seconds >= unit.seconds; });
    const TimeUnit& unit = fitting == timeUnits.end() ? timeUnits.back() : *fitting;
    return briefNumber(seconds / unit.seconds, 4) + " " + std::string(unit.symbol);
}

} // namespace retort
