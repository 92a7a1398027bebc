#pragma once

#include "analyses/api/figure.h"

#include <QPolygonF>
#include <QRectF>

#include <cmath>
#include <vector>

namespace retort {

/// Maps one coordinate to pixels and back.
struct AxisMap {
    Range range;
    bool isLogarithmic = false;
    double firstPixel = 0; ///< Where range.low lies.
    double lastPixel = 1;

    /// The ratio of the ends is not formed, since it overflows past 308 decades.
    Range logarithms() const { return {std::log(range.low), std::log(range.high)}; }

    double toPixel(double value) const {
        const double fraction = isLogarithmic ? (std::log(value) - logarithms().low) / logarithms().width()
                                              : (value - range.low) / range.width();
        return firstPixel + fraction * (lastPixel - firstPixel);
    }

    double toValue(double pixel) const {
        const double fraction = (pixel - firstPixel) / (lastPixel - firstPixel);
        return isLogarithmic ? std::exp(logarithms().at(fraction)) : range.at(fraction);
    }
};

struct PlaneMap {
    AxisMap x;
    AxisMap y;

    QPointF toPixel(double xValue, double yValue) const { return {x.toPixel(xValue), y.toPixel(yValue)}; }
    QPointF pixelOf(const Series& series, int index) const { return toPixel((*series.x)[index], (*series.y)[index]); }
    QPointF toValues(QPointF pixel) const { return {x.toValue(pixel.x()), y.toValue(pixel.y())}; }
    QRectF frame() const { return {QPointF(x.firstPixel, y.lastPixel), QPointF(x.lastPixel, y.firstPixel)}; }
};

/// The parts of a line that lie inside the frame, in pixels, without detail finer than `grain`.
///
/// Lines are cut here and not by the painter, because Qt writes no clipping into SVG files.
std::vector<QPolygonF> visiblePieces(const std::vector<double>& x, const std::vector<double>& y, const PlaneMap& map,
                                     double grain);

/// The part of a polygon that lies inside the frame.
QPolygonF visiblePart(QPolygonF polygon, const QRectF& frame);

} // namespace retort
