#pragma once

#include "support/text.h"

namespace retort {

/// `value` rounded to `digits` significant decimal digits. A value that is not finite is returned unchanged.
inline double roundedTo(double value, int digits) {
    return parseNumber(briefNumber(value, digits)).value_or(value);
}

} // namespace retort
