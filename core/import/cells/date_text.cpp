#include "import/cells/date_text.h"

#include "data/dates.h"
#include "import/cells/cell_text.h"

#include <QDate>
#include <QLocale>

#include <cmath>

namespace retort::importing {
namespace {

constexpr std::size_t longestDate = 64;

/// English, Italian, German, French and Spanish. Three or more of a name's first letters stand for it.
constexpr std::array<std::string_view, 12> monthNames{" january gennaio januar janvier enero",
                                                      " february febbraio februar février febrero",
                                                      " march marzo märz mrz mars",
                                                      " april aprile avril abril",
                                                      " may maggio mai mayo",
                                                      " june giugno juni juin junio",
                                                      " july luglio juli juillet julio",
                                                      " august agosto août",
                                                      " september settembre septembre septiembre",
                                                      " october ottobre oktober octobre octubre",
                                                      " november novembre noviembre",
                                                      " december dicembre dezember décembre diciembre"};

constexpr std::string_view weekdays = " monday tuesday wednesday thursday friday saturday sunday lunedì martedì "
                                      "mercoledì giovedì venerdì sabato domenica";

bool abbreviates(std::string_view word, std::string_view names) {
    return word.size() >= 3 && names.find(" " + folded(word)) != std::string_view::npos;
}

/// The number of the month, from 1; 0 for any other word.
int monthNamed(std::string_view word) {
    const std::string key = " " + folded(word);
    for (int month = 1; month <= 12 && word.size() >= 3; ++month) {
        if (monthNames[month - 1].find(key) != std::string_view::npos) {
            return month;
        }
    }
    return 0;
}

/// A part of a date or time: a run of digits, or a month's name (0 digits). An absent part has -1 digits.
struct Part {
    int value = 0;
    int digits = 0;

    bool isName() const { return digits == 0 && value > 0; }
    bool isShort() const { return digits == 1 || digits == 2; }
    bool isInvalidSixtieths() const { return digits >= 0 && (digits != 2 || value >= 60); }
};

/// Consumes a text from the front.
struct Cursor {
    std::string_view rest;

    bool isAtDigit(std::size_t ahead = 0) const { return ahead < rest.size() && isDigit(rest[ahead]); }

    bool take(char sign) {
        const bool isThere = rest.starts_with(sign);
        rest.remove_prefix(isThere ? 1 : 0);
        return isThere;
    }

    template <class Test>
    std::string_view takeWhile(const Test& test) {
        const std::string_view run(rest.begin(), std::ranges::find_if_not(rest, test));
        rest.remove_prefix(run.size());
        return run;
    }

    std::string_view takeGap() {
        return takeWhile(
            [](char byte) { return byte == ' ' || byte == '-' || byte == '/' || byte == '.' || byte == ','; });
    }

    Part takeDigits(int most = 9) {
        Part part;
        for (; part.digits < most && isAtDigit(); ++part.digits) {
            part.value = 10 * part.value + (rest.front() - '0');
            rest.remove_prefix(1);
        }
        return part;
    }

    Part takePart() { return isAtDigit() ? takeDigits() : Part{monthNamed(takeWhile(isLetter)), 0}; }
};

double dayOf(Part year, Part month, Part day) {
    if ((year.digits != 2 && year.digits != 4) || month.digits > 2 || !day.isShort()) {
        return notANumber;
    }
    const int century = year.value < 70 ? 2000 : 1900;
    return momentOf(year.value + (year.digits == 2 ? century : 0), month.value, day.value).value_or(notANumber);
}

WrittenDate dateOf(Part a, Part b, Part c) {
    WrittenDate date;
    if (a.digits == 4 || a.isName()) {
        date.day.items.fill(a.isName() ? dayOf(c, a, b) : dayOf(a, b, c));
    } else if (b.isName()) {
        date.day.items.fill(dayOf(c, b, a));
        if (c.isShort()) {
            date.day[DateOrder::YearFirst] = dayOf(a, b, c);
        }
    } else {
        date.day = {{dayOf(c, b, a), dayOf(c, a, b), dayOf(a, b, c)}};
        date.needsOrder = true;
    }
    return date;
}

void skipWeekday(Cursor& cursor) {
    Cursor ahead = cursor;
    const std::string_view word = ahead.takeWhile(isLetter);
    if (abbreviates(word, weekdays) && monthNamed(word) == 0) {
        ahead.takeGap();
        cursor = ahead;
    }
}

std::optional<WrittenDate> takeDay(Cursor& cursor) {
    skipWeekday(cursor);
    const Part a = cursor.takePart();
    if (a.digits == 8 && cursor.rest.starts_with('T')) {
        return dateOf({a.value / 10'000, 4}, {a.value / 100 % 100, 2}, {a.value % 100, 2});
    }
    const std::string_view firstGap = cursor.takeGap();
    const Part b = cursor.takePart();
    const std::string_view secondGap = cursor.takeGap();
    const Part c = cursor.takeDigits();
    const bool isPunctuated = firstGap == secondGap && (firstGap == "/" || firstGap == "-" || firstGap == ".");
    return a.isName() || b.isName() || isPunctuated ? std::optional(dateOf(a, b, c)) : std::nullopt;
}

/// Consumes AM or PM, and returns whether it was PM; nothing if neither follows.
std::optional<bool> takeMeridiem(Cursor& cursor) {
    Cursor ahead = cursor;
    ahead.take(' ');
    const bool isAfternoon = ahead.take('P') || ahead.take('p');
    if (!isAfternoon && !ahead.take('A') && !ahead.take('a')) {
        return std::nullopt;
    }
    ahead.take('.');
    if (!ahead.take('M') && !ahead.take('m')) {
        return std::nullopt;
    }
    ahead.take('.');
    cursor = ahead;
    return isAfternoon;
}

double takeFraction(Cursor& cursor) {
    if (!cursor.isAtDigit(1) || !(cursor.take('.') || cursor.take(','))) {
        return 0;
    }
    const Part fraction = cursor.takeDigits();
    cursor.takeWhile(isDigit);
    return fraction.value / std::pow(10.0, fraction.digits);
}

std::optional<WrittenClock> takeClock(Cursor& cursor, ClockForm form) {
    const bool isPacked = form == ClockForm::Bare && cursor.isAtDigit(1) && cursor.isAtDigit(2) && cursor.isAtDigit(3);
    const Part hours = cursor.takeDigits(isPacked ? 2 : 7);
    const char mark = cursor.rest.starts_with('.') ? '.' : ':';
    const auto takeSixtieths = [&] {
        return (isPacked ? cursor.isAtDigit() : cursor.take(mark)) ? cursor.takeDigits(2) : Part{0, -1};
    };
    const Part minutes = takeSixtieths();
    const Part seconds = takeSixtieths();
    const bool mayPassDay = mark == ':' && minutes.digits == 2 && !isPacked;
    const bool isShort = mayPassDay && seconds.digits < 0;
    const double fraction = seconds.digits == 2 || isShort ? takeFraction(cursor) : 0;
    const std::optional<bool> isAfternoon = takeMeridiem(cursor);
    const bool isFull = isAfternoon || (mark == ':' ? minutes.digits == 2 : seconds.digits == 2);
    if (hours.digits == 0 || minutes.isInvalidSixtieths() || seconds.isInvalidSixtieths() ||
        (form == ClockForm::Full && !isFull) || (isAfternoon && hours.value > 12)) {
        return std::nullopt;
    }
    const int hour = isAfternoon ? hours.value % 12 + 12 * static_cast<int>(*isAfternoon) : hours.value;
    const double total = 3600.0 * hour + 60 * minutes.value + seconds.value + (isShort ? 60 : 1) * fraction;
    return total <= secondsInDay || mayPassDay
               ? std::optional(WrittenClock{total, isAfternoon.has_value(), isShort && !isAfternoon})
               : std::nullopt;
}

bool takeTimeOfDay(Cursor& cursor, WrittenDate& date) {
    const bool isAfterT = cursor.take('T');
    const bool isApart = !cursor.takeWhile([](char byte) { return byte == ' ' || byte == ',' || byte == '_'; }).empty();
    if (!isAfterT && !isApart && !cursor.take(':')) {
        return false;
    }
    // A lone number after a date is another cell that has run into it, not an hour.
    if (!isAfterT && cursor.rest.size() < 4) {
        return false;
    }
    const bool isDotted = cursor.rest.find('.') <= 2;
    const std::optional<WrittenClock> clock =
        takeClock(cursor, isAfterT || isDotted ? ClockForm::Bare : ClockForm::Full);
    if (!clock || clock->seconds > secondsInDay) {
        return false;
    }
    date.clock = clock->seconds;
    date.hasMeridiem = clock->hasMeridiem;
    const std::string_view zone = stripped(cursor.rest);
    date.offset = parseZone(zone);
    date.hasUnknownZone = !date.offset && zone.size() >= 3 && zone.size() <= 4 && zone.ends_with('T');
    return zone.empty() || date.offset || date.hasUnknownZone;
}

} // namespace

std::optional<WrittenDate> readDate(std::string_view text) {
    if (text.size() < 6 || text.size() > longestDate) {
        return std::nullopt;
    }
    const std::string tidy = std::ranges::all_of(text, isAscii) ? "" : tidied(text);
    Cursor cursor{tidy.empty() ? text : tidy};
    std::optional<WrittenDate> date = takeDay(cursor);
    const bool exists = date && !std::ranges::all_of(date->day.items, [](double day) { return std::isnan(day); });
    return exists && (cursor.rest.empty() || takeTimeOfDay(cursor, *date)) ? date : std::nullopt;
}

std::optional<WrittenClock> readClock(std::string_view text, ClockForm form) {
    if (text.empty() || !isDigit(text.front()) || text.size() > longestDate) {
        return std::nullopt;
    }
    const std::string tidy = tidied(text);
    Cursor cursor{tidy};
    const std::optional<WrittenClock> clock = takeClock(cursor, form);
    return cursor.rest.empty() ? clock : std::nullopt;
}

double momentOfSerial(double serial, bool countsFrom1904) {
    // The count from 1900 includes a 29 February that the year did not have.
    const double epochFrom1900 = serial < 60 ? 25'568 : 25'569;
    return std::round((serial - (countsFrom1904 ? 24'107 : epochFrom1900)) * secondsInDay * 1000) / 1000;
}

std::string dayInWords(double moment) {
    const QDate date = QDate(1970, 1, 1).addDays(static_cast<long>(std::floor(moment / secondsInDay)));
    return QLocale::c().toString(date, u"d MMMM yyyy").toStdString();
}

} // namespace retort::importing
