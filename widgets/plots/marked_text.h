#pragma once

#include "report/markup.h"

#include <QFont>
#include <QRectF>

class QPainter;

namespace retort {

/// The font of every figure in a file. It is sized in pixels and unhinted, so that it looks the same on any device.
QFont fileFont();

/// Markup, laid out: lines of text with subscripts and superscripts.
class MarkedText {
public:
    MarkedText() = default;

    /// Lines are broken at spaces to fit `width`. What does not fit in `mostLines` ends in an ellipsis.
    MarkedText(const std::string& markup, const QFont& font, double width = 1e9, int mostLines = 12);

    /// Empty for no text.
    QSizeF size() const { return {width_, static_cast<double>(lineWidths_.size()) * lineHeight_}; }

    /// Paints with the painter's pen. `align` is 0 for lines flush left, and 0.5 for centred ones.
    void paint(QPainter& painter, QPointF topLeft, double align = 0) const;

private:
    struct Piece {
        QString text;
        Script script = Script::Normal;
        int line = 0;
        double left = 0;
    };

    QFont fontOf(Script script) const;
    double widthOf(const Piece& piece) const;
    void append(Piece piece, double room);

    QFont font_;
    std::vector<Piece> pieces_;
    std::vector<double> lineWidths_;
    double width_ = 0;
    double lineHeight_ = 0;
};

} // namespace retort
