#pragma once

#include "project/project_run.h"

// Finds what a [[figure.panel.series]] names among the results.
namespace retort {

/// Names the panels after their y axes. A name that is empty or taken gets the panel's number.
NameList panelNames(const Figure& figure);

/// The labels of a panel's series, each once.
NameList legendEntries(const Panel& panel);

struct SeriesSource {
    const Figure* whole = nullptr; ///< In the results.
    int panel = 0;
    Figure figure; ///< That panel alone, against another if that was asked for.
};

/// What the series leaves open is chosen to suit `first`, the panel's first source, which may be null. Throws
/// InputError.
SeriesSource sourceOf(const FigurePart& series, const Results& results, const SeriesSource* first);

} // namespace retort
