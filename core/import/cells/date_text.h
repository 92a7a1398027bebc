#pragma once

#include "import/import.h"
#include "support/basics.h"

#include <array>

namespace retort::importing {

inline constexpr std::array<DateOrder, 3> dateOrders{DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst};

/// One item for each order of day, month and year.
template <class Item>
struct ByOrder {
    std::array<Item, 3> items{};

    Item& operator[](DateOrder order) { return items[static_cast<int>(order)]; }
    const Item& operator[](DateOrder order) const { return items[static_cast<int>(order)]; }
};

struct WrittenDate {
    ByOrder<double> day;          ///< The moment at which the day starts; NaN where the order gives no date.
    double clock = 0;             ///< Seconds into the day.
    std::optional<double> offset; ///< Seconds ahead of UTC, if the text states a zone.
    bool hasUnknownZone = false;  ///< It names a zone that is unknown or ambiguous, as IST is.
    bool needsOrder = false;      ///< Neither a month's name nor a leading year tells the order.
    bool hasMeridiem = false;     ///< It has AM or PM.
};

/// Reads a date, with or without a time of day. Nothing unless it is valid in at least one order.
std::optional<WrittenDate> readDate(std::string_view text);

struct WrittenClock {
    double seconds = 0; ///< The time in seconds, if the first part is hours.
    bool hasMeridiem = false;
    bool isShort = false; ///< Two parts with a colon, which may also be minutes and seconds.
};

/// A bare time may also be "18.30" or "18", which elsewhere are numbers.
enum class ClockForm { Full, Bare };

/// Reads a time such as "18:30", "6:30:15.5 PM", "18.30.00", "36:00:00" or "02:12.5".
std::optional<WrittenClock> readClock(std::string_view text, ClockForm form = ClockForm::Full);

/// The moment of a spreadsheet's day number, to the millisecond.
double momentOfSerial(double serial, bool countsFrom1904);

/// Formats the day as "10 March 2004".
std::string dayInWords(double moment);

} // namespace retort::importing
