#pragma once

#include "import/cells/field.h"

namespace retort::importing {

/// Gives each field the mark that its own numbers show, or else the file's. True if that changes any value.
bool settleMarks(Fields& fields, std::optional<Separator> separator, const ImportChoices& given);

/// Says which mark was used, and raises what the file leaves open.
void reportMarks(const Fields& fields, std::optional<Separator> separator, Job& job);

} // namespace retort::importing
