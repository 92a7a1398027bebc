#pragma once

#include "import/import.h"
#include "support/basics.h"

#include <cmath>

namespace retort::importing {

/// The value of a text under each decimal mark; NaN where it is not a number. "1,234" has two values, "1,23" has one.
struct WrittenNumber {
    double withPoint = notANumber;
    double withComma = notANumber;
    bool isPercent = false;

    bool isNumber() const { return !std::isnan(withPoint) || !std::isnan(withComma); }
    double with(DecimalMark mark) const { return mark == DecimalMark::Point ? withPoint : withComma; }
};

/// Accepts thousands marks, Fortran's exponents, a final percent sign, and the negatives −3.9, '-3.9, 3.9- and (3.9).
WrittenNumber readNumber(std::string_view text);

struct WrittenMeasure {
    WrittenNumber number;
    std::string_view unit;
};

/// Reads a number with a known unit, such as "23.4 °C" or "5mL". readNumber refuses these, since they may be headings.
std::optional<WrittenMeasure> readMeasure(std::string_view text);

} // namespace retort::importing
