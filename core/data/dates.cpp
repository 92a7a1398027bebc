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

/// The hours ahead of UTC. CST and BST are taken for those of North America and Britain.
constexpr auto zoneNames = std::to_array<std::pair<std::string_view, double>>({
    // clang-format off
    // Europe, Africa and the Middle East
    {" Z UTC GMT WET ", 0}, {" CET MET MEZ BST WEST ", 1}, {" CEST MEST MESZ EET SAST ", 2}, {" EEST IDT MSK ", 3},
    // Asia and Oceania
    {" AWST HKT SGT ", 8}, {" JST KST ", 9}, {" ACST ", 9.5}, {" AEST ", 10}, {" ACDT ", 10.5}, {" AEDT ", 11},
    {" NZST ", 12}, {" NZDT ", 13},
    // The Americas
    {" NDT ", -2.5}, {" ADT BRT CLST ", -3}, {" NST ", -3.5}, {" AST EDT CLT ", -4}, {" EST CDT ", -5},
    {" CST MDT ", -6}, {" MST PDT ", -7}, {" PST AKDT ", -8}, {" AKST ", -9}, {" HST ", -10},
    // clang-format on
});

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

std::optional<double> parseZone(std::string_view text) {
    const std::size_t sign = std::min(text.find_first_of("+-"), text.size());
    const std::string name = " " + std::string(trimmed(text.substr(0, sign))) + " ";
    const auto* zone = std::ranges::find_if(
        zoneNames, [&name](const auto& known) { return known.first.find(name) != std::string_view::npos; });
    if (sign == text.size() || (zone == zoneNames.end() && sign > 0)) {
        return zone == zoneNames.end() ? std::nullopt : std::optional(3600 * zone->second);
    }
    const std::string_view size = text.substr(sign + 1);
    const std::size_t split = std::min({size.find(':'), size.size(), std::size_t{2}});
    const std::string_view rest = size.substr(split + (size.substr(split).starts_with(':') ? 1 : 0));
    const std::optional<double> hours = parseNumber(size.substr(0, split));
    const std::optional<double> minutes = rest.empty() ? 0 : parseNumber(rest);
    if (!hours || !minutes || *hours > 14 || *minutes > 59 ||
        size.find_first_not_of("0123456789:") != std::string_view::npos) {
        return std::nullopt;
    }
    return (text[sign] == '-' ? -60 : 60) * (60 * *hours + *minutes);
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
