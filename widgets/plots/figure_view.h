#pragma once

#include "plots/figure_canvas.h"

#include <map>

class QLabel;
class QRubberBand;

namespace retort {

/// An interactive figure: it zooms, pans, reads out values, and reports clicks and drags of its cursor.
class FigureView : public FigureCanvas {
    Q_OBJECT

public:
    FigureView();

    /// Shows new data. The zoom stays for as long as the axes show the same quantities.
    void present(Figure figure);

    /// A drag or a click then picks the points of linked series, and it takes Shift or the middle button to pan.
    void allowPicking(bool isAllowed) { allowsPicking_ = isAllowed; }

    bool isZoomed() const { return !zooms_.empty(); }
    void resetZoom();
    void toggleLogarithmic(Qt::Orientation orientation);

signals:
    void clicked(int panel, QPointF pixel);
    void cursorDragged(double value);
    void gripDropped(const std::string& output, int grip, double value);
    void zoomChanged();
    void picked(const Selection& points, bool addsToEarlier);

protected:
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void leaveEvent(QEvent* event) override;

private:
    enum class Gesture { None, Press, Pan, Cursor, Box, Grip };

    void applyView();
    bool isOnCursor(QPointF pixel) const;
    int gripAt(QPointF pixel) const;
    double moveGrip(QPointF pixel);
    bool picks(int panel) const;
    QRectF boxTo(QPointF pixel) const;
    QString readoutAt(int panel, QPointF pixel) const;
    void showReadout(QPointF pixel);

    /// Shows in the frame of a panel what `map` puts in `window`.
    void moveView(int panel, const PlaneMap& map, const QRectF& window);
    void zoom(int panel, QPointF centre, double xFactor, double yFactor);

    Figure data_;
    std::map<int, Range> zooms_; ///< By panel; the x axis is -1.
    bool flipsXScale_ = false;
    bool flipsYScale_ = false;
    Gesture gesture_ = Gesture::None;
    QPointF pressPixel_;
    int pressPanel_ = -1;
    int pressGrip_ = -1;
    PlaneMap pressMap_;
    bool allowsPicking_ = false;
    QLabel* readout_;
    QRubberBand* band_;
};

} // namespace retort
