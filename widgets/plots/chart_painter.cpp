#include "plots/chart_painter.h"

#include "common/qt_text.h"

#include <QPainter>

namespace retort {
namespace {

constexpr double hatchSpacing = 4;
constexpr double nodeClearance = 17;
constexpr double widestNodeName = 170;
constexpr double narrowestNodeName = 26;
constexpr double nodeMargin = 6;
/// With less room than this, nodes are drawn as dots without names until the user zooms in.
constexpr double leastRoomForNames = 10;

void writeCentred(QPainter& painter, const QString& text, QPointF centre) {
    const QFontMetricsF metrics(painter.font());
    painter.drawText(centre + QPointF(-metrics.horizontalAdvance(text) / 2, metrics.capHeight() / 2), text);
}

QRectF boxAround(const QPainter& painter, const QString& text, QPointF centre, double margin) {
    const QFontMetricsF metrics(painter.font());
    QRectF box(0, 0, metrics.horizontalAdvance(text) + 2 * margin, metrics.capHeight() + 2 * margin);
    box.moveCenter(centre);
    return box;
}

QRectF nodeBox(const QPainter& painter, const QString& text, QPointF centre) {
    return text.isEmpty() ? QRectF(centre - QPointF(4, 4), QSizeF(8, 8)) : boxAround(painter, text, centre, nodeMargin);
}

} // namespace

void paintGradedBox(QPainter& painter, const Theme& theme, const Series& series, const QRectF& box) {
    painter.setPen(QPen(theme.ink, 0.6));
    painter.setBrush(lookOf(series, theme).colour);
    painter.drawRect(box);
    const double slant = series.colour == 1 ? box.width() : 0;
    for (int line = 1; series.colour > 0 && line * hatchSpacing < box.height() + slant; ++line) {
        const double y = box.top() + line * hatchSpacing;
        const double skipped = std::max(0.0, y - box.bottom());
        const double rise = std::min(slant, y - box.top());
        painter.drawLine(QPointF(box.left() + skipped, y - skipped),
                         QPointF(slant > 0 ? box.left() + rise : box.right(), y - rise));
    }
}

void ChartPainter::paintBars(const Series& series) const {
    const double half = series.barWidth / 2;
    for (int i = 0; i < sizeOf(*series.x); ++i) {
        const double x = (*series.x)[i];
        const double y = (*series.y)[i];
        const bool isSideways = series.style == Style::SideBars;
        const QRectF whole = isSideways ? QRectF(map_.toPixel(map_.x.isLogarithmic ? map_.x.range.low : 0, y - half),
                                                 map_.toPixel(x, y + half))
                                        : QRectF(map_.toPixel(x - half, map_.y.isLogarithmic ? map_.y.range.low : 0),
                                                 map_.toPixel(x + half, y));
        const QRectF bar =
            std::isfinite(whole.width() + whole.height()) ? whole.normalized().intersected(map_.frame()) : QRectF();
        if (!bar.isEmpty() && isSideways) {
            painter_.fillRect(bar, lookOf(series, theme_).colour);
        } else if (!bar.isEmpty()) {
            paintGradedBox(painter_, theme_, series, bar);
        }
    }
}

void ChartPainter::paintCells(const Series& series, const Axis& shade) const {
    for (int i = 0; i < sizeOf(*series.x); ++i) {
        const QRectF cell = QRectF(map_.toPixel((*series.x)[i] - 0.5, (*series.y)[i] + 0.5),
                                   map_.toPixel((*series.x)[i] + 0.5, (*series.y)[i] - 0.5))
                                .adjusted(0.5, 0.5, -0.5, -0.5)
                                .intersected(map_.frame());
        if (cell.isEmpty() || std::isnan((*series.shades)[i])) {
            continue;
        }
        const QColor colour = shaded({}, shade, (*series.shades)[i], theme_).colour;
        const QString text = qs((*series.names)[i]);
        painter_.fillRect(cell, colour);
        painter_.setPen(qGray(colour.rgb()) > 130 ? Qt::black : Qt::white);
        if (cell.contains(boxAround(painter_, text, cell.center(), 1))) {
            writeCentred(painter_, text, cell.center());
        }
    }
}

/// Files get a picture too: a shape for each cell would make them huge, and show seams.
void ChartPainter::paintHeatMap(const Series& series, const Axis& shade, bool isForFile) const {
    constexpr int levels = 256;
    std::array<QRgb, levels> colours{};
    for (int level = 0; level < levels; ++level) {
        colours.at(level) = shaded({}, shade, shade.range->at(level / (levels - 1.0)), theme_).colour.rgb();
    }
    const QRectF frame = map_.frame().normalized();
    QImage image((frame.size() * (isForFile ? 2 : 1)).toSize(), QImage::Format_RGB32);
    std::vector<double> xs(image.width());
    std::vector<double> ys(image.height());
    for (int column = 0; column < image.width(); ++column) {
        xs[column] = map_.x.toValue(frame.left() + frame.width() * (column + 0.5) / image.width());
    }
    for (int row = 0; row < image.height(); ++row) {
        ys[row] = map_.y.toValue(frame.top() + frame.height() * (row + 0.5) / image.height());
    }
    const std::vector<double> values = shadesAt(series, xs, ys);
    for (int row = 0; row < image.height(); ++row) {
        auto* line = reinterpret_cast<QRgb*>(image.scanLine(row));
        for (int column = 0; column < image.width(); ++column) {
            const double share = (values[row * image.width() + column] - shade.range->low) / shade.range->width();
            line[column] = std::isnan(share) ? theme_.paper.rgb()
                                             : colours.at(static_cast<int>(std::clamp(share, 0.0, 1.0) * (levels - 1)));
        }
    }
    painter_.drawImage(frame, image);
}

void ChartPainter::paintArrowHead(QPointF tip, QPointF along, const Look& look) const {
    const QPointF side = std::max(1.0, look.width / 2) * QPointF(-along.y(), along.x());
    painter_.setPen(Qt::NoPen);
    painter_.setBrush(look.colour);
    painter_.drawPolygon(QPolygonF{tip, tip - 9 * along + 3.6 * side, tip - 9 * along - 3.6 * side});
}

void ChartPainter::paintArrows(const Series& series) const {
    const Look look = lookOf(series, theme_);
    for (int i = 0; i + 1 < sizeOf(*series.x); i += 2) {
        const QPointF from = map_.pixelOf(series, i);
        const QPointF to = map_.pixelOf(series, i + 1);
        if (!map_.frame().contains(from) || !map_.frame().contains(to)) {
            continue;
        }
        const QPointF along = (to - from) / QLineF(from, to).length();

        const QPointF tip = to - nodeClearance * along;
        painter_.setPen(penOf(look));
        painter_.drawLine(from + nodeClearance * along, tip - 6 * along);
        paintArrowHead(tip, along, look);
    }
    for (int i = 0; i + 1 < sizeOf(*series.x); i += 2) {
        // The name stands off the middle, because the links across a ring all cross there.
        const QPointF place = map_.toPixel(std::lerp((*series.x)[i], (*series.x)[i + 1], 0.38),
                                           std::lerp((*series.y)[i], (*series.y)[i + 1], 0.38));
        if (const QString text = qs((*series.names)[i]); !text.isEmpty() && map_.frame().contains(place)) {
            painter_.fillRect(boxAround(painter_, text, place, 2), theme_.paper);
            painter_.setPen(theme_.ink);
            writeCentred(painter_, text, place);
        }
    }
}

QString ChartPainter::nodeText(const Series& nodes, int index) const {
    const double room = map_.x.toPixel(nodes.barWidth) - map_.x.toPixel(0) - 2 * nodeMargin;
    const QString text =
        QFontMetricsF(painter_.font())
            .elidedText(qs((*nodes.names)[index]), Qt::ElideRight, std::clamp(room, narrowestNodeName, widestNodeName));
    return room < leastRoomForNames ? QString() : text;
}

std::vector<QRectF> ChartPainter::nodeBoxes(const Panel& panel) const {
    std::vector<QRectF> boxes;
    for (const Series& series : panel.series) {
        for (int i = 0; series.style == Style::Node && i < sizeOf(*series.x); ++i) {
            boxes.push_back(nodeBox(painter_, nodeText(series, i), map_.pixelOf(series, i)));
        }
    }
    return boxes;
}

void ChartPainter::paintStreams(const Series& series, const Panel& panel) const {
    for (const QPolygonF& piece : visiblePieces(*series.x, *series.y, map_, 0.1)) {
        painter_.drawPolyline(piece);
    }
    const std::vector<QRectF> boxes = nodeBoxes(panel);
    const auto pixelAt = [&](int point) { return map_.pixelOf(series, point); };
    for (int last = 1; last + 1 < sizeOf(*series.x); ++last) {
        if (!std::isnan((*series.x)[last + 1])) {
            continue;
        }
        const auto entered = std::ranges::min_element(
            boxes, {}, [&](const QRectF& box) { return QLineF(box.center(), pixelAt(last)).length(); });
        const QRectF box = entered != boxes.end() && entered->contains(pixelAt(last)) ? *entered : QRectF();
        int point = last;
        while (point > 1 && box.contains(pixelAt(point - 1)) && !std::isnan((*series.x)[point - 2])) {
            --point;
        }
        const QLineF piece(pixelAt(point - 1), pixelAt(point));
        const QPointF along = (piece.p2() - piece.p1()) / piece.length();
        QPointF tip = piece.p2() + (box.isNull() ? 3 : 0) * along;
        while (box.contains(tip)) {
            tip -= along;
        }
        if (map_.frame().contains(tip)) {
            paintArrowHead(tip, along, lookOf(series, theme_));
        }
    }
}

/// The names of suspect streams are placed first, so that no other name takes their room.
void ChartPainter::paintStreamNames(const Panel& panel) const {
    if (map_.x.toPixel(1) - map_.x.toPixel(0) < leastRoomForNames + nodeMargin) {
        return;
    }
    std::vector<QRectF> taken;
    const double lift = QFontMetricsF(painter_.font()).capHeight() / 2 + 4;
    for (const bool isSuspect : {true, false}) {
        for (const Series& series : panel.series) {
            const bool isDue =
                series.style == Style::Streams && isSuspect == (series.colour == static_cast<int>(StreamLook::Suspect));
            for (int i = 0; isDue && i < sizeOf(*series.x); ++i) {
                const QString text = qs((*series.names)[i]);
                const QPointF place = map_.pixelOf(series, i) - QPointF(0, lift);
                QRectF box = boxAround(painter_, text, place, 1);
                box.moveLeft(std::max(map_.frame().left(), std::min(box.left(), map_.frame().right() - box.width())));

                if (!text.isEmpty() && map_.frame().contains(place) &&
                    std::ranges::none_of(taken, [&box](const QRectF& other) { return other.intersects(box); })) {
                    taken.push_back(box);
                    painter_.setPen(isSuspect ? theme_.vermilion : theme_.ink);
                    writeCentred(painter_, text, box.center());
                }
            }
        }
    }
}

void ChartPainter::paintNodes(const Series& series) const {
    painter_.setPen(QPen(theme_.ink, 1));
    painter_.setBrush(theme_.grid);
    for (int i = 0; i < sizeOf(*series.x); ++i) {
        const QPointF centre = map_.pixelOf(series, i);
        const QString text = nodeText(series, i);
        if (map_.frame().contains(centre)) {
            painter_.drawRoundedRect(nodeBox(painter_, text, centre), nodeMargin, nodeMargin);
            writeCentred(painter_, text, centre);
        }
    }
}

} // namespace retort
