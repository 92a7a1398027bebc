#pragma once

#include "analyses/figure.h"

#include <QImage>
#include <QSizeF>

namespace retort {

enum class FigureFormat { Pdf, Svg, Png };

inline constexpr Range exportMillimetres{30, 600};

std::string suffixOf(FigureFormat format);
std::optional<FigureFormat> formatWithSuffix(std::string_view suffix);

/// A size in millimetres that suits the figure's panels.
QSizeF naturalSize(const Figure& figure);

/// The figure on white, at 300 dots an inch.
QImage figureImage(const Figure& figure, QSizeF millimetres);

/// The contents of a file. Text is about 8 points high at any size.
QByteArray figureFile(const Figure& figure, FigureFormat format, QSizeF millimetres);

} // namespace retort
