#pragma once

#include <optional>
#include <string>
#include <string_view>

// A "moment" is a timestamp: the seconds since 1970-01-01 00:00 on the plant's own clock. The machine's time zone is
// never applied to it, so a daylight-saving gap drops no row.
namespace retort {

inline constexpr double secondsInHour = 3600;
inline constexpr double secondsInDay = 86'400;

/// The start of a day of the years 1 to 9999; nothing if there is no such day.
std::optional<double> momentOf(int year, int month, int day);

/// Formats a moment as "2025-03-29 20:00:00", with milliseconds if there are any.
std::string dateText(double moment);

/// Reads what dateText writes. The seconds, or the whole time of day, may be left out.
std::optional<double> parseIsoDate(std::string_view text);

/// The moment in UTC of a Unix time in seconds, or in milli-, micro- or nanoseconds. Nothing for any other number.
std::optional<double> momentOfUnixTime(double count);

/// The seconds by which "CET", "UTC+2" or "-05:00" is ahead of UTC.
std::optional<double> parseZone(std::string_view text);

/// Formats an offset in seconds as "UTC" or "UTC+5:30".
std::string zoneText(double utcOffset);

/// Formats a duration as "30 min" or "1.5 h".
std::string durationText(double seconds);

} // namespace retort
