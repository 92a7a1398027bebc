#pragma once

#include "import/cells/field.h"
#include "import/layout/headings.h"
#include "import/text/text_rows.h"

namespace retort::importing {

/// How the rows of a source make a table.
struct Frame {
    Headings headings;
    std::optional<Separator> separator; ///< Nothing for a sheet, whose cells cannot shift.
    int usualSize = 0;                  ///< The number of cells in most rows of data.
    bool keepsBlankRows = false;        ///< A blank row between others is one of missing readings.
};

/// A first idea of the columns, from the head; the whole file may revise it.
Fields planFields(const Head& head, Frame& frame, const Job& job);

/// "Column 3", from 0.
std::string numberedName(int column);

/// Takes off the apostrophe that keeps a spreadsheet from running a text as a formula.
std::string_view unguarded(std::string_view text);

} // namespace retort::importing
