#pragma once

#include "analyses/api/figure.h"

// A composed figure in which only the layout is still open. Every text in it is markup.

namespace retort {

/// Whether the colour and the dashes of the series carry no meaning, so that a figure may choose them.
inline bool isPlainCurve(const Series& series) {
    return series.style == Style::Curve || series.style == Style::Trend || series.style == Style::Alternative;
}

/// The series that one analysis gives to a panel.
struct Layer {
    Panel panel;
    std::optional<int> hue;    ///< One colour for all, as Theme::seriesColour numbers them, and then black.
    std::optional<int> dashes; ///< The number of the dash pattern that its plain curves take.
};

struct SheetNote {
    std::string text;
    double x = 0;
    double y = 0;
    std::optional<std::pair<double, double>> arrowTip;
};

/// In the order of the words of the option `legend`.
enum class LegendPlace { Best, TopLeft, TopRight, BottomLeft, BottomRight, Above, Common, None };

struct SheetAxis {
    Axis axis; ///< It has a range.
    std::string label;
    bool isWritten = true; ///< False where a neighbour's ticks and label serve for it.
};

struct SheetPanel {
    std::string title; ///< With its letter.
    SheetAxis x;
    SheetAxis y;
    std::optional<Axis> shade;
    std::vector<Layer> layers;
    std::vector<SheetNote> notes;
    LegendPlace legend = LegendPlace::Best;
};

struct Sheet {
    std::string title;
    std::vector<SheetPanel> panels; ///< Row by row.
    int columns = 1;
    double width = 160; ///< In millimetres, as is the height.
    double height = 100;
    double textSize = 8; ///< In points.
    bool hasGrid = true;
    bool isGrey = false;

    int rows() const { return (sizeOf(panels) + columns - 1) / columns; }
};

} // namespace retort
