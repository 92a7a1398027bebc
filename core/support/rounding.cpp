#include "support/rounding.h"

#include "support/text.h"

namespace retort {

double roundedTo(double value, int digits) {
    return parseNumber(briefNumber(value, digits)).value_or(value);
}

} // namespace retort
