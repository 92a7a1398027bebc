#pragma once

#include "plots/plot_geometry.h"
#include "plots/series_look.h"

namespace retort {

inline constexpr int mostTags = 60;

/// Text to be written beside a point, or for a caption on it.
struct Tag {
    QString text;
    QPointF point;
    bool isCaption = false;
    bool hasLeader = false; ///< A line to its point, which tells it from its neighbours.
};

/// What a panel needs to know of its figure.
struct PanelContext {
    const std::optional<Axis>& shade;
    const Selection& selection;
    bool barsNeedNames = false; ///< True if the axis has no room for the names of the bars.
};

/// The finest detail of a line, in pixels.
inline double grainFor(bool isForFile) {
    return isForFile ? 0.15 : 0.6;
}

void paintPolyline(QPainter& painter, const QPolygonF& line, bool isForFile);

/// Draws the series that show data, of up to millions of points, and marks those that are selected.
class DataPainter {
public:
    DataPainter(QPainter& painter, const Theme& theme, bool isForFile, const PlaneMap& map,
                const PanelContext& context);

    void paintTrend(const Series& series);
    void paintLevels(const Series& series);
    void paintBars(const Series& series);
    void paintPoints(const Series& series);
    void paintSelected(const Series& series);

    /// The names to write: first of the selected points, and then of those that stand out most.
    std::vector<Tag> namesToWrite(const Panel& panel) const;

    /// The bars and markers of named series, which no name may cover.
    std::vector<QRectF> namedShapes(const Panel& panel) const;

private:
    struct Spot {
        QPointF pixel;
        int index = 0;
    };

    /// Null if none of the series' points is selected.
    const Flags* selectedOf(const Series& series) const;

    /// The points in view that pass the test, without those that later ones would hide.
    template <class Test>
    std::vector<Spot> spotsOf(const Series& series, const Test& isWanted) const;

    void paintSpots(const std::vector<Spot>& spots, double size, const std::function<Look(int index)>& lookAt);
    QRectF barOf(const Series& series, int index) const;

    QPainter& painter_;
    const Theme& theme_;
    bool isForFile_;
    const PlaneMap& map_;
    const PanelContext& context_;
};

} // namespace retort
