#pragma once

#include "import/cells/field.h"

namespace retort::importing {

/// The order that was given, or that fits the most dates and, among those, makes them rise most evenly.
DateOrder settleOrder(const Fields& fields, const ImportChoices& given);

/// Says which order was used, and raises a doubt if another fits as well.
void reportOrder(const Fields& fields, Job& job);

} // namespace retort::importing
