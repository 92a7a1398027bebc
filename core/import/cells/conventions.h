#pragma once

#include "import/cells/field.h"

// The decimal mark and the order of dates, which single cells may leave open and the whole file usually settles.
namespace retort::importing {

/// Gives each field the decimal mark that its own numbers show, or else the file's. True if that changes any value.
bool settleMarks(Fields& fields, std::optional<Separator> separator, const ImportChoices& given);

/// Reports which decimal mark was used, and adds an ambiguity if the file does not settle it.
void reportMarks(const Fields& fields, std::optional<Separator> separator, ImportState& state);

/// The order that was given, or that fits the most dates and, among those, makes them rise most evenly.
DateOrder settleOrder(const Fields& fields, const ImportChoices& given);

/// Reports which order was used, and adds an ambiguity if another fits as well.
void reportOrder(const Fields& fields, ImportState& state);

} // namespace retort::importing
