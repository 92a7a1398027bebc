#pragma once

#include "common/theme.h"
#include "plots/marked_text.h"
#include "plots/plot_geometry.h"
#include "report/sheet.h"

namespace retort {

/// The ticks, their labels and the label of one axis of a composed figure.
class AxisMarks {
public:
    /// The frame's side is about `length` long. Names of categories reach out from it by up to `mostDepth`.
    AxisMarks(const SheetAxis& side, Qt::Orientation orientation, const QFont& font, double length, double mostDepth);

    /// How far the labels of the ticks, and then all the marks, reach out from the frame.
    double tickDepth() const { return tickDepth_; }
    double labelDepth() const { return label_.size().height(); }

    /// How far the last tick's label may reach past the end of the frame.
    double overhang() const;
    bool namesCategories() const { return namesCategories_; }

    void paintGrid(QPainter& painter, const PlaneMap& map, const Theme& theme) const;

    /// The label stands `labelOffset` from the frame, so that those of neighbours line up.
    void paint(QPainter& painter, const PlaneMap& map, const Theme& theme, double labelOffset) const;

private:
    struct Tick {
        double value = 0;
        MarkedText text;
    };

    void makeTicks(const Axis& axis, const QFont& font, double length, double mostDepth);
    bool ticksCollide(const Axis& axis, double length) const;
    QPointF footOf(double value, const PlaneMap& map) const;

    bool isHorizontal_;
    bool namesCategories_ = false;
    bool areUpright_ = false;
    std::vector<Tick> ticks_;
    QList<double> minor_;
    MarkedText label_;
    double tickDepth_ = 0;
};

} // namespace retort
