#pragma once

#include "import/layout/leading_rows.h"

namespace retort::importing {

/// The heading rows of a table. They point into the LeadingRows, and are null where there is no such row.
struct Headings {
    const Row* names = nullptr;
    const Row* units = nullptr;
    const Row* descriptions = nullptr;
    std::vector<const Row*> groups; ///< Rows above the names, with merged cells that span several names.
    int firstRow = 1;
};

/// Uses the rows that the user named, detects the others, and adds a note on them.
Headings findHeadings(const LeadingRows& leading, ImportState& state);

} // namespace retort::importing
