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
    ByOrder<double> day;          ///< The moment at which it starts; NaN where the order gives no date.
    double clock = 0;             ///< Seconds into the day.
    std::optional<double> offset; ///< Seconds ahead of UTC, if it says so.
    bool needsOrder = false;      ///< Neither a month's name nor a leading year tells the order.
    bool hasMeridiem = false;     ///< AM or PM.
};

/// A date, with or without a time of day, that exists in at least one order.
std::optional<WrittenDate> readDate(std::string_view text);

/// The seconds in "18:30", "6:30:15.5 PM", "18.30.00" or "36:00:00".
std::optional<double> readClock(std::string_view text);

/// Also reads "18.30" and "18", which elsewhere are numbers.
std::optional<double> readBareClock(std::string_view text);

/// The moment of a spreadsheet's day number, to the millisecond.
double momentOfSerial(double serial, bool countsFrom1904);

/// "10 March 2004".
std::string dayInWords(double moment);

} // namespace retort::importing
