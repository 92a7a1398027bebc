#pragma once

#include "analyses/figure.h"
#include "common/theme.h"

#include <QFont>
#include <QRectF>

class QPainter;

namespace retort {

/// The labels of a figure's series, in rows above its panels, where they cover no data.
class Legend {
public:
    Legend() = default;
    Legend(const Figure& figure, const QFont& font, double width);

    int height() const { return height_; }
    void paint(QPainter& painter, const Theme& theme, QPointF topLeft) const;

private:
    struct Entry {
        Series series;
        std::optional<Range> shades; ///< In place of a series, a stretch of the axis of colour.
        double sampleWidth = 0;
        QString text;
        QRectF box;
    };

    void paintShades(QPainter& painter, const Theme& theme, Range shades, const QRectF& box) const;

    std::optional<Axis> shade_;

    std::vector<Entry> entries_;
    int height_ = 0;
};

} // namespace retort
