#pragma once

#include "plots/legend.h"
#include "sheets/axis_marks.h"

namespace retort {

Theme themeOf(const Sheet& sheet);
Theme themeOf(const Layer& layer, const Theme& base);

struct PanelLayout {
    MarkedText title;
    Legend legend;
    LegendPlace legendPlace = LegendPlace::None;
    AxisMarks x;
    AxisMarks y;
    PlaneMap map;
    QRectF cell;             ///< The frame with all that is written around it.
    double yLabelOffset = 0; ///< Equal within a column, so that the labels line up.
};

/// Where the parts of a composed figure stand. Frames are all of one size, and their edges line up.
struct SheetLayout {
    double scale = 1;    ///< Dots of a drawing for each unit of this layout, in which text is always as high.
    double textSize = 0; ///< In points.
    QSizeF size;
    MarkedText title;
    Legend legend;
    QPointF legendCorner;
    std::vector<PanelLayout> panels;
    bool isCrowded = false; ///< The text leaves the frames next to no room.
};

/// `legends` overrides the place of each panel's own. Text that leaves the frames no room is made smaller.
SheetLayout layOut(const Sheet& sheet, const std::vector<LegendPlace>& legends);

/// Empty unless the text had to be made smaller.
std::string warningOfLayout(const Sheet& sheet, const SheetLayout& layout);

} // namespace retort
