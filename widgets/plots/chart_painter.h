#pragma once

#include "plots/plot_geometry.h"
#include "plots/series_look.h"

namespace retort {

/// Draws the series of charts that have a few named places: rankings, grades, heat maps, networks and flowsheets.
class ChartPainter {
public:
    ChartPainter(QPainter& painter, const Theme& theme, const PlaneMap& map)
        : painter_(painter), theme_(theme), map_(map) {}

    void paintBars(const Series& series) const;
    void paintCells(const Series& series, const Axis& shade) const;
    void paintHeatMap(const Series& series, const Axis& shade, bool isForFile) const;
    void paintArrows(const Series& series) const;
    void paintNodes(const Series& series) const;
    void paintStreams(const Series& series, const Panel& panel) const;
    void paintStreamNames(const Panel& panel) const;

private:
    QString nodeText(const Series& nodes, int index) const;
    std::vector<QRectF> nodeBoxes(const Panel& panel) const;
    void paintArrowHead(QPointF tip, QPointF along, const Look& look) const;

    QPainter& painter_;
    const Theme& theme_;
    const PlaneMap& map_;
};

/// Paints a box that is solid, hatched or ruled, by its grade. The lines are drawn one by one, since Qt writes its
/// patterns into files as pixels.
void paintGradedBox(QPainter& painter, const Theme& theme, const Series& series, const QRectF& box);

} // namespace retort
