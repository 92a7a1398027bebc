#pragma once

#include "support/basics.h"

#include <QSlider>

namespace retort {

/// A slider over a range of real numbers, which stops at round values. A range of many decades is logarithmic.
class ValueSlider : public QSlider {
    Q_OBJECT

public:
    ValueSlider();

    void present(Range range, double value);

signals:
    void moved(double value);

protected:
    void mousePressEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    bool isLogarithmic() const;
    double valueAt(int stop) const;

    Range range_{0, 1};
    double step_ = 1;
};

} // namespace retort
