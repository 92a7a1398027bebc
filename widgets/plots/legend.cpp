#include "plots/legend.h"

#include "plots/series_painter.h"

#include <QPainter>

namespace retort {
namespace {

constexpr double gapAfterSample = 4;
constexpr double gapBetweenEntries = 11;
constexpr double lineSampleWidth = 20;
constexpr double scaleWidth = 60;

} // namespace

Legend::Legend(const Figure& figure, const Theme& theme, const QFont& font, double width) : Legend(font, width) {
    for (const Panel& panel : figure.panels) {
        for (const Series& series : panel.series) {
            add(series, literalMarkup(series.label), theme);
        }
    }
    if (figure.shade) {
        addShades(*figure.shade, theme);
    }
}

void Legend::add(const Series& series, const std::string& markup, const Theme& theme) {
    const bool isNarrow = arrangement_ == Arrangement::Rows && lookOf(series, theme).shape != Shape::None;
    place({.series = series, .theme = theme, .sampleWidth = isNarrow ? 12 : lineSampleWidth}, markup);
}

void Legend::addShades(const Axis& shade, const Theme& theme) {
    if (hasSeparateColours(shade)) {
        for (int level = 1; level <= sizeOf(*shade.categories); ++level) {
            place({.theme = theme, .shades = Range{1.0 * level, 1.0 * level}, .shade = shade, .sampleWidth = 12},
                  literalMarkup(shade.textAt(level)));
        }
        return;
    }
    place({.theme = theme,
           .shades = shade.range,
           .shade = shade,
           .sampleWidth = entries_.empty() ? std::clamp(width_ / 3, scaleWidth, 3 * scaleWidth) : scaleWidth},
          literalMarkup((shade.isDate ? "" : shade.name + " ") + shade.textAt(shade.range->low, 4) + " to " +
                        shade.textAt(shade.range->high, 4)));
}

void Legend::place(Entry entry, const std::string& markup) {
    if (markup.empty() || std::ranges::count(labels_, markup) > 0) {
        return;
    }
    const double lead = entry.sampleWidth + gapAfterSample;
    entry.text = MarkedText(markup, font_, width_ - lead, 1);
    entry.box.setSize(entry.text.size() + QSizeF(lead, 1));
    if (!entries_.empty()) {
        const QPointF beside = entries_.back().box.topRight() + QPointF(gapBetweenEntries, 0);
        const bool staysInRow = arrangement_ == Arrangement::Rows && beside.x() + entry.box.width() <= width_;
        entry.box.moveTopLeft(staysInRow ? beside : QPointF(0, size_.height()));
    }
    size_ = size_.expandedTo({entry.box.right(), entry.box.bottom()});
    entries_.push_back(std::move(entry));
    labels_.push_back(markup);
}

void Legend::paintShades(QPainter& painter, const Entry& entry, const QRectF& box) {
    if (hasSeparateColours(entry.shade)) {
        paintMarker(painter, shaded({.shape = Shape::Patch}, entry.shade, entry.shades->low, entry.theme), entry.theme,
                    box.center(), 0.9);
        return;
    }
    constexpr int steps = 24;
    for (int step = 0; step < steps; ++step) {
        // Each step reaches the right end and is covered by the next, which leaves no seams.
        painter.fillRect(QRectF(QPointF(box.left() + box.width() * step / steps, box.center().y() - 4),
                                QPointF(box.right(), box.center().y() + 4)),
                         shaded({}, entry.shade, entry.shades->at(step / (steps - 1.0)), entry.theme).colour);
    }
}

void Legend::paint(QPainter& painter, QPointF topLeft) const {
    for (const Entry& entry : entries_) {
        QRectF sample = entry.box.translated(topLeft);
        sample.setWidth(entry.sampleWidth);
        if (entry.shades) {
            paintShades(painter, entry, sample);
        } else {
            SeriesPainter(painter, entry.theme, true).paintSample(entry.series, sample);
        }
        painter.setPen(entry.theme.ink);
        entry.text.paint(painter, sample.topRight() + QPointF(gapAfterSample, 0.5));
    }
}

} // namespace retort
