#pragma once

#include "plots/figure_export.h"
#include "sheets/sheet_layout.h"

// These functions draw composed figures. They need no widget, so any thread may call them.
namespace retort {

/// Lays the sheet out, with each legend at its best place settled.
SheetLayout settledLayout(const Sheet& sheet);

/// Paints from the painter's origin, in the dots of a Drawing.
void paintSheet(QPainter& painter, const Sheet& sheet, const SheetLayout& layout);

Drawing drawingOf(const Sheet& sheet);

/// Where the text of a note stands, within the frame. A note without text has a small box.
QRectF boxOfNote(const SheetNote& note, const PlaneMap& map);

} // namespace retort
