#include "plots/legend.h"

#include "common/qt_text.h"
#include "plots/series_painter.h"

#include <QPainter>

#include <set>

namespace retort {
namespace {

constexpr double gapAfterSample = 4;
constexpr double gapBetweenEntries = 11;
constexpr double scaleWidth = 60;

} // namespace

Legend::Legend(const Figure& figure, const QFont& font, double width) : shade_(figure.shade) {
    const QFontMetricsF metrics(font);
    const double rowHeight = std::ceil(metrics.height()) + 2;
    QPointF next;
    const auto add = [&](Entry entry, const std::string& label) {
        const double lead = entry.sampleWidth + gapAfterSample;
        entry.text = metrics.elidedText(qs(label), Qt::ElideRight, width - lead);
        const double entryWidth = lead + metrics.horizontalAdvance(entry.text);
        if (next.x() > 0 && next.x() + entryWidth > width) {
            next = {0, next.y() + rowHeight};
        }
        entry.box = {next, QSizeF(entryWidth, rowHeight)};
        entries_.push_back(std::move(entry));
        next.rx() += entryWidth + gapBetweenEntries;
        height_ = static_cast<int>(next.y() + rowHeight);
    };
    std::set<std::string> seen{""};
    for (const Panel& panel : figure.panels) {
        for (const Series& series : panel.series) {
            if (seen.insert(series.label).second) {
                add({.series = series, .sampleWidth = sampleWidth(series)}, series.label);
            }
        }
    }
    if (shade_ && hasSeparateColours(*shade_)) {
        for (int level = 1; level <= sizeOf(*shade_->categories); ++level) {
            add({.shades = Range{1.0 * level, 1.0 * level}, .sampleWidth = 12}, shade_->textAt(level));
        }
    } else if (shade_) {
        add({.shades = shade_->range,
             .sampleWidth = entries_.empty() ? std::clamp(width / 3, scaleWidth, 3 * scaleWidth) : scaleWidth},
            (shade_->isDate ? "" : shade_->name + " ") + shade_->textAt(shade_->range->low, 4) + " to " +
                shade_->textAt(shade_->range->high, 4));
    }
}

void Legend::paintShades(QPainter& painter, const Theme& theme, Range shades, const QRectF& box) const {
    if (hasSeparateColours(*shade_)) {
        paintMarker(painter, shaded({.shape = Shape::Patch}, *shade_, shades.low, theme), theme, box.center(), 0.9);
        return;
    }
    constexpr int steps = 24;
    for (int step = 0; step < steps; ++step) {
        // Each step reaches the right end and is covered by the next, which leaves no seams.
        painter.fillRect(QRectF(QPointF(box.left() + box.width() * step / steps, box.center().y() - 4),
                                QPointF(box.right(), box.center().y() + 4)),
                         shaded({}, *shade_, shades.at(step / (steps - 1.0)), theme).colour);
    }
}

void Legend::paint(QPainter& painter, const Theme& theme, QPointF topLeft) const {
    SeriesPainter samples(painter, theme, true);
    const double belowCentre = 0.5 * QFontMetricsF(painter.font()).capHeight();
    for (const Entry& entry : entries_) {
        QRectF sample = entry.box.translated(topLeft);
        sample.setWidth(entry.sampleWidth);
        if (entry.shades) {
            paintShades(painter, theme, *entry.shades, sample);
        } else {
            samples.paintSample(entry.series, sample);
        }
        painter.setPen(theme.ink);
        painter.drawText(QPointF(sample.right() + gapAfterSample, sample.center().y() + belowCentre), entry.text);
    }
}

} // namespace retort
