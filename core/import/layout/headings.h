#pragma once

#include "import/layout/head.h"

namespace retort::importing {

/// Where the parts of the table stand. The rows are those of a Head, and null where there is none.
struct Headings {
    const Row* names = nullptr;
    const Row* units = nullptr;
    const Row* descriptions = nullptr;
    std::vector<const Row*> groups; ///< Above the names, with merged cells that head several of them.
    int firstRow = 1;
};

/// Takes what was given, detects the rest, and says so.
Headings findHeadings(const Head& head, Job& job);

} // namespace retort::importing
