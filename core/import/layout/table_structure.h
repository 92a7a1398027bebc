#pragma once

#include "import/cells/field.h"
#include "import/layout/headings.h"
#include "import/text/text_rows.h"

namespace retort::importing {

/// How the rows of a source make a table.
struct TableStructure {
    Headings headings;
    std::optional<Separator> separator; ///< Nothing for a sheet, whose cells cannot shift between columns.
    int usualSize = 0;                  ///< The number of cells in most rows of data.
    bool keepsBlankRows = false;        ///< A blank row between others is a row of missing readings.
};

/// Guesses the names and kinds of the columns from the leading rows. Reading the whole file may revise them.
Fields guessFields(const LeadingRows& leading, TableStructure& structure, const ImportState& state);

/// The name of a column without a heading: "Column 3" for index 2.
std::string numberedName(int column);

/// Takes off the apostrophe that keeps a spreadsheet from running a text as a formula.
std::string_view unguarded(std::string_view text);

} // namespace retort::importing
