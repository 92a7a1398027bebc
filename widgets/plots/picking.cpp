#include "plots/picking.h"

namespace retort {
namespace {

constexpr double reach = 9;

/// The part of a bar that is nearest to the height `y`, or else the point itself.
QPointF pixelOf(const Series& series, int index, const PlaneMap& map, double y) {
    const QPointF point = map.toPixel((*series.x)[index], (*series.y)[index]);
    if (series.style != Style::Bars || std::isnan(point.y())) {
        return point;
    }
    const double base = map.y.isLogarithmic ? map.y.firstPixel : map.y.toPixel(0);
    return {point.x(), std::clamp(y, std::min(base, point.y()), std::max(base, point.y()))};
}

} // namespace

std::string PointHit::name() const {
    if (series->names) {
        return (*series->names)[index];
    }
    const bool isOneOfSeveral =
        (series->style == Style::Sample || series->style == Style::NewSample) && !series->label.empty();
    return "row " + std::to_string(index + 1) + (isOneOfSeveral ? " of " + series->link : "");
}

std::optional<PointHit> pointNear(const Panel& panel, const PlaneMap& map, QPointF pixel, int mostPoints) {
    std::optional<PointHit> nearest;
    double least = infinity;
    for (const Series& series : panel.series) {
        const double halfBar = series.style == Style::Bars ? (map.x.toPixel(2) - map.x.toPixel(1)) / 2 : 0;
        const double furthest = std::pow(std::max(reach, halfBar), 2);
        for (int i = 0; i < sizeOf(*series.x) && !series.link.empty() && sizeOf(*series.x) <= mostPoints; ++i) {
            const QPointF offset = pixelOf(series, i, map, pixel.y()) - pixel;
            // A short bar is hit anywhere in its column, but a tall neighbour wins where the pointer is beside it.
            const double distance =
                std::pow(offset.x(), 2) +
                (series.style == Style::Bars ? std::min(std::pow(offset.y(), 2), 16.0) : std::pow(offset.y(), 2));
            if (distance <= std::min(least, furthest + 16)) {
                least = distance;
                nearest = {&series, i};
            }
        }
    }
    return nearest;
}

Selection pointAt(const Panel& panel, const PlaneMap& map, QPointF pixel) {
    const std::optional<PointHit> hit = pointNear(panel, map, pixel);
    if (!hit) {
        return {};
    }
    Flags flags(hit->series->x->size());
    flags[hit->index] = true;
    return {{hit->series->link, flags}};
}

Selection pointsIn(const Panel& panel, const PlaneMap& map, const QRectF& box) {
    Selection selection;
    for (const Series& series : panel.series) {
        Flags* flags = nullptr;
        for (int i = 0; i < sizeOf(*series.x) && !series.link.empty(); ++i) {
            const QPointF point = pixelOf(series, i, map, box.center().y());
            if (Range{box.left(), box.right()}.contains(point.x()) &&
                Range{box.top(), box.bottom()}.contains(point.y())) {
                flags = flags != nullptr ? flags : &selection.try_emplace(series.link, series.x->size()).first->second;
                (*flags)[i] = true;
            }
        }
    }
    return selection;
}

} // namespace retort
