#include "sheets/sheet_painter.h"

#include "plots/series_painter.h"

#include <QPainter>

namespace retort {
namespace {

constexpr double legendInset = 4;
constexpr QMarginsF legendPadding(3, 1, 4, 1);
constexpr std::array corners{LegendPlace::TopRight, LegendPlace::TopLeft, LegendPlace::BottomRight,
                             LegendPlace::BottomLeft};

/// The box of the legend with its padding; empty unless the legend stands in a corner.
QRectF boxOfLegend(const PanelLayout& panel, LegendPlace place) {
    if (std::ranges::count(corners, place) == 0 || panel.legend.labels().empty()) {
        return {};
    }
    const QRectF room = panel.map.frame().adjusted(legendInset, legendInset, -legendInset, -legendInset);
    const QSizeF size = panel.legend.size().grownBy(legendPadding);
    const bool isLeft = place == LegendPlace::TopLeft || place == LegendPlace::BottomLeft;
    const bool isTop = place == LegendPlace::TopLeft || place == LegendPlace::TopRight;
    return {{isLeft ? room.left() : room.right() - size.width(), isTop ? room.top() : room.bottom() - size.height()},
            size};
}

bool isInView(const SheetNote& note, const PlaneMap& map) {
    const auto [x, y] = note.arrowTip.value_or(std::pair(note.x, note.y));
    return map.x.range.contains(x) && map.y.range.contains(y);
}

MarkedText textOfNote(const SheetNote& note, const PlaneMap& map) {
    return {note.text, fileFont(), map.frame().width() - 4};
}

void paintArrow(QPainter& painter, const QRectF& from, QPointF tip, const Theme& theme) {
    const QPointF way = tip - from.center();
    const double length = std::hypot(way.x(), way.y());
    const double withinBox = std::min(from.width() / 2 / std::abs(way.x()), from.height() / 2 / std::abs(way.y()));
    if (!(withinBox < 1)) {
        return;
    }
    const QPointF along = way / length;
    const QPointF side(-along.y(), along.x());
    painter.setPen(QPen(theme.ink, 0.9));
    painter.drawLine(from.center() + withinBox * way, tip - 4 * along);
    painter.setPen(Qt::NoPen);
    painter.setBrush(theme.ink);
    painter.drawPolygon(QPolygonF{tip, tip - 7 * along + 2.4 * side, tip - 7 * along - 2.4 * side});
}

/// All that stands inside the frame, but for the grid and the legend.
void paintContents(QPainter& painter, const SheetPanel& panel, const PanelLayout& layout, const Theme& theme) {
    const Selection none;
    const PanelContext context{panel.shade, none, panel.x.axis.categories && !layout.x.namesCategories()};
    painter.setFont(fileFont());
    SeriesPainter series(painter, theme, true);
    Panel all;
    for (const Layer& layer : panel.layers) {
        series.paintSeries(layer.panel, themeOf(layer, theme), layout.map, context);
        std::ranges::copy(layer.panel.series, std::back_inserter(all.series));
    }
    std::vector<QRectF> taken{boxOfLegend(layout, layout.legendPlace)};
    for (const SheetNote& note : panel.notes) {
        if (isInView(note, layout.map)) {
            const QRectF box = taken.emplace_back(boxOfNote(note, layout.map));
            if (note.arrowTip) {
                paintArrow(painter, box, layout.map.toPixel(note.arrowTip->first, note.arrowTip->second), theme);
            }
            painter.setPen(theme.ink);
            textOfNote(note, layout.map).paint(painter, box.topLeft() + QPointF(2, 0), 0.5);
        }
    }
    series.paintTags(all, layout.map, context, taken);
}

/// Finds a free corner for the legend by drawing the contents into an image, which works for every style of series.
LegendPlace freePlace(const SheetPanel& panel, const PanelLayout& layout) {
    const QRectF frame = layout.map.frame();
    QImage picture(frame.size().toSize(), QImage::Format_RGB32);
    picture.fill(Qt::white);
    QPainter painter(&picture);
    painter.translate(-frame.topLeft());
    paintContents(painter, panel, layout, Theme::light());
    painter.end();
    for (const LegendPlace corner : corners) {
        const QRectF box = boxOfLegend(layout, corner);
        const QImage part = picture.copy(box.translated(-frame.topLeft()).toRect());
        QImage blank(part.size(), part.format());
        blank.fill(Qt::white);
        if (frame.contains(box) && part == blank) {
            return corner;
        }
    }
    return LegendPlace::Above;
}

bool repeatsLegend(const Sheet& sheet, const SheetLayout& layout, int panel) {
    const auto looksOf = [&sheet](int index) {
        std::vector<std::pair<std::optional<int>, std::optional<int>>> looks;
        std::ranges::transform(sheet.panels[index].layers, std::back_inserter(looks),
                               [](const Layer& layer) { return std::pair(layer.hue, layer.dashes); });
        return looks;
    };
    for (int earlier = 0; earlier < panel; ++earlier) {
        if (layout.panels[earlier].legend.labels() == layout.panels[panel].legend.labels() &&
            looksOf(earlier) == looksOf(panel)) {
            return true;
        }
    }
    return false;
}

void paintPanel(QPainter& painter, const SheetPanel& panel, const PanelLayout& layout, const Sheet& sheet) {
    const Theme theme = themeOf(sheet);
    const QRectF frame = layout.map.frame();
    if (sheet.hasGrid) {
        layout.x.paintGrid(painter, layout.map, theme);
        layout.y.paintGrid(painter, layout.map, theme);
    }
    paintContents(painter, panel, layout, theme);
    painter.setPen(QPen(theme.ink, 0.7));
    painter.setBrush(Qt::NoBrush);
    if (!panel.x.axis.isHidden || !panel.y.axis.isHidden) {
        painter.drawRect(frame);
    }
    layout.x.paint(painter, layout.map, theme, layout.x.tickDepth());
    layout.y.paint(painter, layout.map, theme, layout.yLabelOffset);
    const double legendHeight = layout.legendPlace == LegendPlace::Above ? layout.legend.size().height() : 0;
    // From the top of the row, so that the letters stand level whatever the legends below them take.
    layout.title.paint(painter, {frame.left(), layout.cell.top() + 1});
    if (const QRectF box = boxOfLegend(layout, layout.legendPlace); !box.isEmpty()) {
        painter.setPen(QPen(theme.faint, 0.5));
        painter.setBrush(theme.paper);
        painter.drawRect(box);
        layout.legend.paint(painter, box.marginsRemoved(legendPadding).topLeft());
    } else {
        layout.legend.paint(painter, frame.topLeft() - QPointF(0, legendHeight + 1));
    }
}

} // namespace

QRectF boxOfNote(const SheetNote& note, const PlaneMap& map) {
    const QRectF frame = map.frame();
    QRectF box({}, (textOfNote(note, map).size() + QSizeF(4, 0)).expandedTo({4, 4}));
    box.moveCenter(map.toPixel(std::clamp(note.x, map.x.range.low, map.x.range.high),
                               std::clamp(note.y, map.y.range.low, map.y.range.high)));
    box.moveTo(std::max(frame.left(), std::min(box.left(), frame.right() - box.width())),
               std::max(frame.top(), std::min(box.top(), frame.bottom() - box.height())));
    return box;
}

SheetLayout settledLayout(const Sheet& sheet) {
    std::vector<LegendPlace> places(sheet.panels.size());
    std::ranges::transform(sheet.panels, places.begin(), &SheetPanel::legend);
    SheetLayout layout = layOut(sheet, places);
    for (int i = 0; i < sizeOf(places); ++i) {
        if (places[i] == LegendPlace::Best &&
            (layout.panels[i].legend.labels().empty() || repeatsLegend(sheet, layout, i))) {
            places[i] = LegendPlace::None;
        }
    }
    // A legend that moves above its frame makes all frames lower, so the others are tried again.
    for (bool isSettled = false; !isSettled;) {
        layout = layOut(sheet, places);
        isSettled = true;
        for (int i = 0; i < sizeOf(places); ++i) {
            if (places[i] == LegendPlace::Best) {
                layout.panels[i].legendPlace = freePlace(sheet.panels[i], layout.panels[i]);
                places[i] = layout.panels[i].legendPlace == LegendPlace::Above ? LegendPlace::Above : LegendPlace::Best;
                isSettled = isSettled && places[i] == LegendPlace::Best;
            }
        }
    }
    return layout;
}

void paintSheet(QPainter& painter, const Sheet& sheet, const SheetLayout& layout) {
    painter.save();
    painter.setRenderHints(QPainter::Antialiasing | QPainter::SmoothPixmapTransform);
    painter.scale(layout.scale, layout.scale);
    painter.fillRect(QRectF({}, layout.size), Qt::white);
    painter.setPen(themeOf(sheet).ink);
    layout.title.paint(painter,
                       {(layout.size.width() - layout.title.size().width()) / 2,
                        layout.legendCorner.y() - layout.title.size().height()},
                       0.5);
    layout.legend.paint(painter, layout.legendCorner);
    for (int i = 0; i < sizeOf(sheet.panels); ++i) {
        paintPanel(painter, sheet.panels[i], layout.panels[i], sheet);
    }
    painter.restore();
}

Drawing drawingOf(const Sheet& sheet) {
    return {{sheet.width, sheet.height}, [sheet](QPaintDevice& device, double scale, bool /*isVector*/) {
                QPainter painter(&device);
                painter.scale(scale, scale);
                paintSheet(painter, sheet, settledLayout(sheet));
            }};
}

} // namespace retort
