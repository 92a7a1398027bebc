#pragma once

#include "import/import.h"
#include "support/basics.h"

#include <cmath>

namespace retort::importing {

/// What a text is worth under each decimal mark; NaN where it is no number. "1,234" has two values, "1,23" one.
struct WrittenNumber {
    double withPoint = notANumber;
    double withComma = notANumber;
    bool isPercent = false;

    bool isNumber() const { return !std::isnan(withPoint) || !std::isnan(withComma); }
    double with(DecimalMark mark) const { return mark == DecimalMark::Point ? withPoint : withComma; }
};

/// Knows thousands marks, Fortran's exponents, a final percent sign, and the negatives −3.9, '-3.9, 3.9- and (3.9).
WrittenNumber readNumber(std::string_view text);

struct WrittenMeasure {
    WrittenNumber number;
    std::string_view unit;
};

/// A number with a known unit: "23.4 °C", "5mL". Such a text may also head a column, so it is no number to readNumber.
std::optional<WrittenMeasure> readMeasure(std::string_view text);

} // namespace retort::importing
