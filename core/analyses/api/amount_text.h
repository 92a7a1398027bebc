#pragma once

#include "support/text.h"

namespace retort {

/// The text and its unit, with no space after it if there is none.
inline std::string withUnit(const std::string& text, const std::string& unit) {
    return unit.empty() ? text : text + " " + unit;
}

/// "350 K".
inline std::string amountText(double value, const std::string& unit, int digits) {
    return withUnit(briefNumber(value, digits), unit);
}

} // namespace retort
