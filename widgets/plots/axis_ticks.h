#pragma once

#include "analyses/api/figure.h"

#include <QFont>
#include <QMap>
#include <QSize>

class QCPAxis;

// What is written along an axis.
namespace retort {

/// Gives the axis its range, with ticks that suit numbers, counts, decades or dates. The coordinates of a logarithmic
/// QCPAxis are then not the values, which only an AxisMap of `range` gives.
void setScale(QCPAxis& axis, const Axis& described, Range range, int tickCount);

/// The number of digits that tells the ticks of a range apart.
int tickDigits(const Axis& described, Range range);

struct Ticks {
    QList<double> values;
    QStringList labels; ///< One a value.
    QList<double> minor;
};

/// The same ticks, for axes that QCustomPlot does not draw.
Ticks ticksOf(const Axis& described, Range range, int tickCount);

struct CategoryLabels {
    QMap<double, QString> texts; ///< Empty where there is no room for all that are in view.
    bool areUpright = false;
    int height = 0;
};

CategoryLabels categoryLabelsOf(const Axis& axis, Range range, const QFont& font, QSize room);

/// The names along a y axis. The names are written level, and skipped evenly where they would touch.
CategoryLabels levelLabelsOf(const Axis& axis, Range range, const QFont& font, QSize room);

/// Puts the names in place of the ticks if there are any.
void showCategories(QCPAxis& axis, const CategoryLabels& labels);

/// The label on two lines at most, none longer than `length`.
QString fittedLabel(const Axis& axis, const QFont& font, int length);

} // namespace retort
