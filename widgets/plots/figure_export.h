#pragma once

#include "analyses/api/figure.h"

#include <QImage>
#include <QSizeF>

#include <functional>

namespace retort {

enum class FigureFormat { Pdf, Svg, Png };

std::string suffixOf(FigureFormat format);
std::optional<FigureFormat> formatWithSuffix(std::string_view suffix);

/// A size in millimetres that suits the figure's panels.
QSizeF naturalSize(const Figure& figure);

/// Drawings are laid out in dots of this size.
inline constexpr int layoutDotsPerInch = 96;
inline constexpr double layoutDotsPerMillimetre = layoutDotsPerInch / 25.4;

/// What can be written to a file in any format.
struct Drawing {
    QSizeF millimetres;
    /// Paints on the device, with each dot of the layout magnified by `scale`.
    std::function<void(QPaintDevice& device, double scale, bool isVector)> paint;
};

/// Text is about 8 points high at any size. Only the GUI thread may paint it.
Drawing drawingOf(const Figure& figure, QSizeF millimetres);

/// Paints the drawing on white, at 300 dots an inch.
QImage imageOf(const Drawing& drawing);

QByteArray fileOf(const Drawing& drawing, FigureFormat format);

} // namespace retort
