#include "sheets/axis_marks.h"

#include "plots/axis_ticks.h"

#include <QPainter>

namespace retort {
namespace {

constexpr double tickLength = 3;
constexpr double tickGap = 2;

/// "2e-05" is printed as a power of ten, and a hyphen as a minus.
std::string numberMarkup(QString label) {
    if (const qsizetype power = label.indexOf('e'); power > 0) {
        const QString mantissa = label.left(power);
        label = (mantissa == "1" ? "" : mantissa + "×") + "10^{" + QString::number(label.mid(power + 1).toInt()) + "}";
    }
    return label.replace('-', "−").toStdString();
}

/// Paints the text turned about its centre, so that it reads upward.
void paintUpright(QPainter& painter, const MarkedText& text, QPointF centre) {
    painter.save();
    painter.translate(centre);
    painter.rotate(-90);
    text.paint(painter, {-text.size().width() / 2, -text.size().height() / 2}, 0.5);
    painter.restore();
}

} // namespace

AxisMarks::AxisMarks(const SheetAxis& side, Qt::Orientation orientation, const QFont& font, double length,
                     double mostDepth)
    : isHorizontal_(orientation == Qt::Horizontal) {
    if (side.axis.isHidden) {
        return;
    }
    makeTicks(side.axis, font, length, mostDepth);
    tickDepth_ = tickLength;
    for (Tick& tick : ticks_) {
        tick.text = side.isWritten ? tick.text : MarkedText();
        const QSizeF size = tick.text.size();
        tickDepth_ = std::max(tickDepth_, tickLength + tickGap +
                                              (isHorizontal_ && !areUpright_ ? size.height() - 2 : size.width()));
    }
    label_ = MarkedText(side.isWritten ? side.label : "", font, length + 4, 3);
}

void AxisMarks::makeTicks(const Axis& axis, const QFont& font, double length, double mostDepth) {
    const Range range = *axis.range;
    const CategoryLabels names = isHorizontal_ ? categoryLabelsOf(axis, range, font, QSizeF(length, mostDepth).toSize())
                                               : levelLabelsOf(axis, range, font, QSizeF(mostDepth, length).toSize());
    namesCategories_ = !names.texts.isEmpty();
    areUpright_ = namesCategories_ && names.areUpright;
    for (const auto& [value, name] : names.texts.asKeyValueRange()) {
        if (range.contains(value)) {
            ticks_.push_back({value, MarkedText(literalMarkup(name.toStdString()), font)});
        }
    }
    // As many ticks as have room, down from the usual number; but never so few that the scale cannot be read.
    const int usual =
        std::clamp(static_cast<int>(length / ((isHorizontal_ ? 5 : 2.8) * font.pixelSize())), 2, isHorizontal_ ? 8 : 6);
    for (int step = 0; !namesCategories_ && step < 8; ++step) {
        const Ticks found = ticksOf(axis, range, std::max(1, usual + (ticks_.size() < 2 ? step : -step)));
        if (ticks_.size() >= 2 && found.values.size() < 2) {
            return;
        }
        ticks_.clear();
        minor_ = found.minor;
        for (qsizetype i = 0; i < found.values.size(); ++i) {
            ticks_.push_back(
                {found.values[i],
                 MarkedText(axis.isDate ? found.labels[i].toStdString() : numberMarkup(found.labels[i]), font)});
        }
        if (ticks_.size() >= 2 && !ticksCollide(axis, length)) {
            return;
        }
    }
}

bool AxisMarks::ticksCollide(const Axis& axis, double length) const {
    const AxisMap map{*axis.range, axis.isLogarithmic, 0, length};
    return std::ranges::adjacent_find(ticks_, [&](const Tick& a, const Tick& b) {
               const QSizeF both = (a.text.size() + b.text.size()) / 2;
               return map.toPixel(b.value) - map.toPixel(a.value) <
                      (isHorizontal_ ? both.width() + 6 : both.height() - 2);
           }) != ticks_.end();
}

double AxisMarks::overhang() const {
    return ticks_.empty() || areUpright_ || namesCategories_ ? 0 : ticks_.back().text.size().width() / 2;
}

QPointF AxisMarks::footOf(double value, const PlaneMap& map) const {
    return isHorizontal_ ? QPointF(map.x.toPixel(value), map.y.firstPixel)
                         : QPointF(map.x.firstPixel, map.y.toPixel(value));
}

void AxisMarks::paintGrid(QPainter& painter, const PlaneMap& map, const Theme& theme) const {
    painter.setPen(QPen(theme.grid, 0.8));
    const QPointF through = isHorizontal_ ? QPointF(0, -map.frame().height()) : QPointF(map.frame().width(), 0);
    for (const Tick& tick : ticks_) {
        painter.drawLine(footOf(tick.value, map), footOf(tick.value, map) + through);
    }
}

void AxisMarks::paint(QPainter& painter, const PlaneMap& map, const Theme& theme, double labelOffset) const {
    const QPointF outward = isHorizontal_ ? QPointF(0, 1) : QPointF(-1, 0);
    painter.setPen(QPen(theme.ink, 0.7));
    for (const double value : minor_) {
        painter.drawLine(footOf(value, map), footOf(value, map) + 0.6 * tickLength * outward);
    }
    for (const Tick& tick : ticks_) {
        const QPointF foot = footOf(tick.value, map);
        const QPointF edge = foot + (tickLength + tickGap) * outward;
        const QSizeF size = tick.text.size();
        painter.drawLine(foot, foot + tickLength * outward);
        if (areUpright_) {
            paintUpright(painter, tick.text, edge + QPointF(0, size.width() / 2));
        } else {
            tick.text.paint(
                painter,
                edge - (isHorizontal_ ? QPointF(size.width() / 2, 2) : QPointF(size.width(), size.height() / 2)), 0.5);
        }
    }
    const QRectF frame = map.frame();
    if (isHorizontal_) {
        label_.paint(painter, {frame.center().x() - label_.size().width() / 2, frame.bottom() + labelOffset}, 0.5);
    } else {
        paintUpright(painter, label_, {frame.left() - labelOffset - label_.size().height() / 2, frame.center().y()});
    }
}

} // namespace retort
