#pragma once

#include "import/import_state.h"
#include "import/text/text_rows.h"

namespace retort::importing {

/// The separator that was given, that a `sep=` line states, or that splits the first rows best. A file of one column
/// gets a separator that it does not use.
Dialect chooseDialect(TextSource& source, ImportState& state);

/// The separator's name for a message, such as "commas".
std::string pluralOf(Separator separator);

} // namespace retort::importing
