#pragma once

#include "project/project_run.h"
#include "report/sheet.h"

namespace retort {

struct Composition {
    Sheet sheet; ///< It has every panel and note of the entry, and the series that could be found.
    std::vector<Diagnostic> errors;
    Warnings warnings;
};

Composition compose(const FigureEntry& entry, const Results& results);

/// An analysis's own figure, with its panels one above the other.
Sheet sheetOf(const Figure& figure, double width, double height);

/// "(a)" for 0.
std::string letterOfPanel(int index);

} // namespace retort
