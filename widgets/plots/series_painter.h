#pragma once

#include "plots/data_painter.h"

namespace retort {

/// Draws series, each in the look of its meaning, inside one frame.
class SeriesPainter {
public:
    /// A file gets finer detail and unbroken paths; the screen gets speed.
    SeriesPainter(QPainter& painter, const Theme& theme, bool isForFile);

    void paintPanel(const Panel& panel, const PlaneMap& map, const PanelContext& context);

    /// The same in two steps, series and tags, for a panel whose series have several themes. Tags keep clear of
    /// `taken`.
    void paintSeries(const Panel& panel, const Theme& theme, const PlaneMap& map, const PanelContext& context);
    void paintTags(const Panel& panel, const PlaneMap& map, const PanelContext& context,
                   std::vector<QRectF> taken = {});

    /// The legend's sample of a series.
    void paintSample(const Series& series, const QRectF& box);

private:
    void paintRegion(const Series& series, const PlaneMap& map);
    void paintFlow(const Series& series, const PlaneMap& map);
    void paintEvents(const Series& series, const PlaneMap& map);
    void paintLineOrMarkers(const Series& series, const PlaneMap& map);
    std::optional<QRectF> placeForTag(const Tag& tag, double distance, const QRectF& frame,
                                      const std::vector<QRectF>& taken) const;

    QPainter& painter_;
    Theme theme_;
    bool isForFile_;
    std::vector<QPolygonF> lines_; ///< Those drawn so far, which tags keep clear of.
};

} // namespace retort
