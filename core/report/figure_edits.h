#pragma once

#include "project/project.h"
#include "report/sheet.h"

// Changes to a composed figure.
namespace retort {

/// The figure itself, one of its panels, or a series or note of that panel.
struct PartId {
    enum class Sort { Figure, Panel, Series, Note };

    Sort sort = Sort::Figure;
    int panel = 0;
    int index = 0;

    bool operator==(const PartId&) const = default;
};

const OptionSpecs& optionsOfSort(PartId::Sort sort);

/// Null if the figure has no such part.
FigurePart* partOf(FigureEntry& figure, PartId id);

/// These return the part to select next. They change nothing past the limits of a figure.
PartId addPanel(FigureEntry& figure, const std::string& analysis);
PartId addSeries(FigureEntry& figure, int panel, const std::string& analysis);
PartId addNote(FigureEntry& figure, int panel, const OptionValues& options);
PartId removePart(FigureEntry& figure, PartId id);
PartId movePart(FigureEntry& figure, PartId id, int steps);

/// A figure like one of the analysis's own. With `keepsView` it has the limits that the plot's axes have.
FigureEntry figureLike(const Figure& plot, const std::string& analysis, bool keepsView);

/// An empty name removes the analysis's series, and the panels that have no other.
void renameAnalysisIn(FigureEntry& figure, const std::string& from, const std::string& to);

/// The value this far along the axis, with no more digits than can be seen.
double valueAlong(const Axis& axis, double fraction);

} // namespace retort
