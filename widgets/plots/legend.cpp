#include "plots/legend.h"

#include "common/qt_text.h"
#include "plots/series_painter.h"

#include <QPainter>

#include <set>

namespace retort {
namespace {

constexpr double gapAfterSample = 4;
constexpr double gapBetweenEntries = 11;

} // namespace

Legend::Legend(const Figure& figure, const QFont& font, double width) {
    const QFontMetricsF metrics(font);
    const double rowHeight = std::ceil(metrics.height()) + 2;
    std::set<std::string> seen{""};
    QPointF next;
    for (const Panel& panel : figure.panels) {
        for (const Series& series : panel.series) {
            if (!seen.insert(series.label).second) {
                continue;
            }
            const double lead = sampleWidth(series) + gapAfterSample;
            const QString text = metrics.elidedText(qs(series.label), Qt::ElideRight, width - lead);
            const double entryWidth = lead + metrics.horizontalAdvance(text);
            if (next.x() > 0 && next.x() + entryWidth > width) {
                next = {0, next.y() + rowHeight};
            }
            entries_.push_back({series, text, {next, QSizeF(entryWidth, rowHeight)}});
            next.rx() += entryWidth + gapBetweenEntries;
            height_ = static_cast<int>(next.y() + rowHeight);
        }
    }
}

void Legend::paint(QPainter& painter, const Theme& theme, QPointF topLeft) const {
    SeriesPainter samples(painter, theme, true);
    const double belowCentre = 0.5 * QFontMetricsF(painter.font()).capHeight();
    for (const Entry& entry : entries_) {
        QRectF sample = entry.box.translated(topLeft);
        sample.setWidth(sampleWidth(entry.series));
        samples.paintSample(entry.series, sample);
        painter.setPen(theme.ink);
        painter.drawText(QPointF(sample.right() + gapAfterSample, sample.center().y() + belowCentre), entry.text);
    }
}

} // namespace retort
