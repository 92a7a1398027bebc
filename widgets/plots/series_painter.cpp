#include "plots/series_painter.h"

#include "common/qt_text.h"

#include <QPainter>

#include <array>
#include <span>

namespace retort {
namespace {

enum class Shape { None, Circle, Square, Diamond, Triangle, Wedge, Plus, Cross, Halo, Blank, Patch };

struct Look {
    QColor colour;
    double width = 0; ///< Of the line; 0 for markers only.
    QList<qreal> dashes;
    Shape shape = Shape::None;
    bool isFilled = true;
};

Look specialPointLook(int number, const Theme& theme) {
    const std::array<Look, 12> looks{{{theme.ink, 0, {}, Shape::Square},
                                      {theme.purple, 0, {}, Shape::Diamond},
                                      {theme.green, 0, {}, Shape::Triangle},
                                      {theme.ink, 0, {}, Shape::Square, false},
                                      {theme.orange, 0, {}, Shape::Wedge},
                                      {theme.purple, 0, {}, Shape::Diamond, false},
                                      {theme.green, 0, {}, Shape::Triangle, false},
                                      {theme.ink, 0, {}, Shape::Cross},
                                      {theme.ink, 0, {}, Shape::Triangle},
                                      {theme.vermilion, 0, {}, Shape::Circle},
                                      {theme.purple, 0, {}, Shape::Diamond, false},
                                      {theme.green, 0, {}, Shape::Square, false}}};
    return looks.at(number % looks.size());
}

/// Opaque, so that cells which abut show no seam, and unlike in lightness, so that they differ in grey print.
QColor shadeOf(int number, const Theme& theme) {
    const std::array<std::pair<QColor, float>, 6> tints{{{theme.sky, 0.08F},
                                                         {theme.green, 0.22F},
                                                         {theme.blue, 0.38F},
                                                         {theme.orange, 0.55F},
                                                         {theme.vermilion, 0.45F},
                                                         {theme.faint, 0.25F}}};
    const auto& [tint, share] = tints.at(number % tints.size());
    return QColor::fromRgbF(std::lerp(theme.paper.redF(), tint.redF(), share),
                            std::lerp(theme.paper.greenF(), tint.greenF(), share),
                            std::lerp(theme.paper.blueF(), tint.blueF(), share));
}

Look lookOf(Style style, int colour, const Theme& theme) {
    switch (style) {
    case Style::Curve: return {theme.seriesColour(colour), 1.7};
    case Style::MinorCurve: return {theme.sky, 1};
    case Style::StableBranch: return {theme.blue, 2};
    case Style::UnstableBranch: return {theme.vermilion, 1.6, {3.5, 2.5}};
    case Style::FirstNullcline: return {theme.green, 1.3, {7, 2, 1.5, 2}};
    case Style::SecondNullcline: return {theme.purple, 1.3, {2, 2}};
    case Style::Flow: return {theme.faint, 0.7};
    case Style::Event: return {theme.faint, 0.8, {2, 3}};
    case Style::Start: return {theme.ink, 0, {}, Shape::Plus};
    case Style::StableState: return {theme.ink, 0, {}, Shape::Circle};
    case Style::UnstableState: return {theme.vermilion, 0, {}, Shape::Circle, false};
    case Style::StableCycle: return {theme.green, 1.6};
    case Style::UnstableCycle: return {theme.green, 1.4, {1.5, 2}};
    case Style::FoldCurve: return {theme.ink, 1.5};
    case Style::SupercriticalHopfCurve: return {theme.purple, 2.2};
    case Style::SubcriticalHopfCurve: return {theme.purple, 1.8, {3, 2}};
    case Style::BranchPointCurve: return {theme.green, 1.5, {6, 2, 1.5, 2}};
    case Style::Region: return {shadeOf(colour, theme), 0.8, {}, Shape::Patch};
    case Style::SpecialPoint: return specialPointLook(colour, theme);
    case Style::Caption: return {theme.ink, 0, {}, Shape::Blank};
    case Style::Selection: return {theme.orange, 0, {}, Shape::Halo};
    }
    return {};
}

Look lookOf(const Series& series, const Theme& theme) {
    Look look = lookOf(series.style, series.colour, theme);
    if (series.isPinned) {
        const std::array colours{theme.faint, theme.orange, theme.purple, theme.green};
        look.colour = colours.at(series.colour % colours.size());
        look.width = 1.3;
    }
    return look;
}

QPen penOf(const Look& look) {
    QPen pen(look.colour, look.width, Qt::SolidLine, look.dashes.isEmpty() ? Qt::RoundCap : Qt::FlatCap, Qt::RoundJoin);
    if (!look.dashes.isEmpty()) {
        pen.setDashPattern(look.dashes);
    }
    return pen;
}

std::vector<QPointF> visiblePoints(const Series& series, const PlaneMap& map) {
    const QRectF frame = map.frame().adjusted(-0.5, -0.5, 0.5, 0.5);
    std::vector<QPointF> points;
    for (int i = 0; i < sizeOf(*series.x); ++i) {
        const QPointF point = map.toPixel((*series.x)[i], (*series.y)[i]);
        if (std::isfinite(point.x() + point.y()) && frame.contains(point)) {
            points.push_back(point);
        }
    }
    return points;
}

int crossingsOf(const QRectF& box, const std::vector<QPolygonF>& lines) {
    int count = 0;
    for (const QPolygonF& line : lines) {
        for (qsizetype i = 1; i < line.size(); ++i) {
            count += QRectF(line[i - 1], line[i]).normalized().adjusted(-1, -1, 1, 1).intersects(box) ? 1 : 0;
        }
    }
    return count;
}

} // namespace

bool countsForFit(const Series& series) {
    return series.style != Style::Flow && series.style != Style::FirstNullcline &&
           series.style != Style::SecondNullcline;
}

SeriesPainter::SeriesPainter(QPainter& painter, const Theme& theme, bool isForFile)
    : painter_(painter), theme_(theme), isForFile_(isForFile) {
    painter.setRenderHint(QPainter::Antialiasing);
}

void SeriesPainter::paintPanel(const Panel& panel, const PlaneMap& map) {
    for (const Series& series : panel.series) {
        const Look look = lookOf(series, theme_);
        painter_.setPen(penOf(look));
        painter_.setBrush(Qt::NoBrush);
        if (series.style == Style::Flow) {
            paintFlow(series, map);
        } else if (series.style == Style::Event) {
            paintEvents(series, map);
        } else if (series.style == Style::Region) {
            paintRegion(series, map);
        } else if (look.shape == Shape::None) {
            paintLine(series, map);
        } else {
            for (const QPointF point : visiblePoints(series, map)) {
                paintMarker(series, point);
            }
        }
    }
    paintTags(panel, map);
}

void SeriesPainter::paintLine(const Series& series, const PlaneMap& map) {
    // Qt's rasteriser slows down sharply on long paths that cross themselves; short runs avoid that.
    constexpr qsizetype runOnScreen = 24;
    const bool mayBreak = !isForFile_ && painter_.pen().style() == Qt::SolidLine;
    for (QPolygonF& piece : visiblePieces(*series.x, *series.y, map, isForFile_ ? 0.15 : 0.6)) {
        const qsizetype run = mayBreak ? runOnScreen : piece.size();
        for (qsizetype first = 0; first + 1 < piece.size(); first += run) {
            painter_.drawPolyline(piece.constData() + first, static_cast<int>(std::min(run + 1, piece.size() - first)));
        }
        lines_.push_back(std::move(piece));
    }
}

void SeriesPainter::paintRegion(const Series& series, const PlaneMap& map) {
    painter_.setBrush(painter_.pen().color());
    QPolygonF outline;
    for (int i = 0; i < sizeOf(*series.x); ++i) {
        if (const QPointF point = map.toPixel((*series.x)[i], (*series.y)[i]); std::isfinite(point.x() + point.y())) {
            outline.append(point);
        } else if (std::isnan((*series.x)[i]) && !outline.isEmpty()) {
            painter_.drawPolygon(visiblePart(std::exchange(outline, {}), map.frame().adjusted(1, 1, -1, -1)));
        }
    }
}

void SeriesPainter::paintFlow(const Series& series, const PlaneMap& map) {
    constexpr double halfLength = 4.5;
    QColor colour = theme_.faint;
    colour.setAlphaF(0.6F);
    painter_.setPen(QPen(colour, painter_.pen().widthF()));
    const QRectF frame = map.frame().adjusted(halfLength, halfLength, -halfLength, -halfLength);
    for (int i = 0; i < sizeOf(*series.x); ++i) {
        const QPointF centre = map.toPixel((*series.x)[i], (*series.y)[i]);
        QPointF along((*series.xRate)[i] * frame.width() / map.x.range.width(),
                      -(*series.yRate)[i] * frame.height() / map.y.range.width());
        along *= halfLength / std::hypot(along.x(), along.y());
        if (frame.contains(centre) && std::isfinite(along.x() + along.y())) {
            const QPointF tip = centre + along;
            const QPointF side = 0.4 * QPointF(-along.y(), along.x());
            const std::array head{tip - 0.7 * along + side, tip, tip - 0.7 * along - side};
            painter_.drawLine(centre - along, tip);
            painter_.drawPolyline(head.data(), sizeOf(head));
        }
    }
}

void SeriesPainter::paintEvents(const Series& series, const PlaneMap& map) {
    for (const double time : *series.x) {
        if (map.x.range.contains(time)) {
            painter_.drawLine(QPointF(map.x.toPixel(time), map.y.firstPixel),
                              QPointF(map.x.toPixel(time), map.y.lastPixel));
        }
    }
}

void SeriesPainter::paintMarker(const Series& series, QPointF centre) {
    const Look look = lookOf(series, theme_);
    painter_.setPen(QPen(look.colour, 1.5, Qt::SolidLine, Qt::FlatCap, Qt::MiterJoin));
    painter_.setBrush(look.isFilled ? look.colour : theme_.paper);
    const auto polygon = [&](const QPolygonF& corners) { painter_.drawPolygon(corners.translated(centre)); };
    switch (look.shape) {
    case Shape::Circle: painter_.drawEllipse(centre, 3.5, 3.5); break;
    case Shape::Square: polygon({{-2.7, -2.7}, {2.7, -2.7}, {2.7, 2.7}, {-2.7, 2.7}}); break;
    case Shape::Diamond: polygon({{0, -4}, {4, 0}, {0, 4}, {-4, 0}}); break;
    case Shape::Triangle: polygon({{0, -4}, {3.7, 2.7}, {-3.7, 2.7}}); break;
    case Shape::Wedge: polygon({{0, 4}, {3.7, -2.7}, {-3.7, -2.7}}); break;
    case Shape::Patch: polygon({{-5, -4}, {5, -4}, {5, 4}, {-5, 4}}); break;
    case Shape::Cross:
        painter_.drawLine(centre - QPointF(4, 4), centre + QPointF(4, 4));
        painter_.drawLine(centre - QPointF(4, -4), centre + QPointF(4, -4));
        break;
    case Shape::Plus:
        painter_.drawLine(centre - QPointF(6, 0), centre + QPointF(6, 0));
        painter_.drawLine(centre - QPointF(0, 6), centre + QPointF(0, 6));
        break;
    case Shape::Halo:
        painter_.setBrush(Qt::NoBrush);
        painter_.drawEllipse(centre, 7.5, 7.5);
        break;
    case Shape::Blank:
    case Shape::None: break;
    }
}

/// The place around a point that covers the fewest lines; nothing if all are taken. A caption names the place that it
/// covers, so it only shifts a little, and may cover no line.
std::optional<QRectF> SeriesPainter::placeForTag(const Series& series, QPointF point, const QRectF& frame,
                                                 const std::vector<QRectF>& taken) const {
    const QFontMetricsF metrics(painter_.font());
    const bool isCaption = series.style == Style::Caption;
    QRectF box(0, 0, metrics.horizontalAdvance(qs(series.tag)) + 2, metrics.capHeight() + 3);
    std::optional<QRectF> best;
    int fewest = isCaption ? 1 : std::numeric_limits<int>::max();
    for (const QPoint side : {QPoint(1, -1), {-1, -1}, {1, 1}, {-1, 1}, {1, 0}, {-1, 0}, {0, -1}, {0, 1}}) {
        const QPointF beside(side.x() * (5 + box.width() / 2), side.y() * (5 + box.height() / 2));
        box.moveCenter(point + (isCaption ? 0.15 : 1) * beside);
        const bool isFree = frame.contains(box) &&
                            std::ranges::none_of(taken, [&box](const QRectF& other) { return other.intersects(box); });
        if (const int crossings = isFree ? crossingsOf(box, lines_) : fewest; crossings < fewest) {
            fewest = crossings;
            best = box;
        }
    }
    return best;
}

void SeriesPainter::paintTags(const Panel& panel, const PlaneMap& map) {
    constexpr int mostTags = 60;
    std::vector<QRectF> taken;
    std::vector<std::pair<const Series*, QPointF>> tagged;
    for (const Series& series : panel.series) {
        for (const QPointF point : series.tag.empty() ? std::vector<QPointF>() : visiblePoints(series, map)) {
            tagged.emplace_back(&series, point);
            taken.emplace_back(point - QPointF(4, 4), series.style == Style::Caption ? QSizeF(0, 0) : QSizeF(8, 8));
        }
    }
    painter_.setPen(theme_.ink);
    for (const auto& [series, point] : std::span(tagged).first(sizeOf(tagged) <= mostTags ? tagged.size() : 0)) {
        if (const std::optional<QRectF> place = placeForTag(*series, point, map.frame(), taken)) {
            taken.push_back(*place);
            painter_.drawText(place->bottomLeft() + QPointF(1, -1.5), qs(series->tag));
        }
    }
}

void SeriesPainter::paintSample(const Series& series, const QRectF& box) {
    const Look look = lookOf(series, theme_);
    if (look.shape != Shape::None) {
        paintMarker(series, {box.right() - 6, box.center().y()});
        return;
    }
    painter_.setPen(penOf(look));
    painter_.drawLine(QPointF(box.left(), box.center().y()), QPointF(box.right(), box.center().y()));
}

double sampleWidth(const Series& series) {
    return lookOf(series, Theme()).shape == Shape::None ? 20 : 12;
}

} // namespace retort
