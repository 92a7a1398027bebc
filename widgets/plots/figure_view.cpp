#include "plots/figure_view.h"

#include "common/qt_text.h"
#include "plots/picking.h"
#include "support/text.h"

#include <QLabel>
#include <QMouseEvent>
#include <QRubberBand>

namespace retort {
namespace {

constexpr int xAxis = -1;

/// Beyond this many points, looking for the one under the pointer would make it lag.
constexpr int mostHoveredPoints = 200'000;

bool showsSameQuantities(const Figure& a, const Figure& b) {
    const auto name = [](const Panel& panel) { return panel.y.name; };
    return a.x.name == b.x.name && std::ranges::equal(a.panels, b.panels, {}, name, name);
}

/// Enough digits to tell one pixel from the next.
int digitsAt(const AxisMap& map, double pixel) {
    const double step = std::abs(map.toValue(pixel + 1) - map.toValue(pixel));
    const double digits = std::ceil(std::log10(std::abs(map.toValue(pixel)) / step)) + 1;
    return std::isfinite(digits) ? static_cast<int>(std::clamp(digits, 2.0, 15.0)) : 4;
}

/// The value at a pixel, with no more digits than the pixel can tell.
double roundedValueAt(const AxisMap& map, double pixel) {
    return parseNumber(briefNumber(map.toValue(pixel), digitsAt(map, pixel))).value_or(0);
}

} // namespace

FigureView::FigureView()
    : FigureCanvas(Purpose::Screen), readout_(plainLabel({}, this)),
      band_(new QRubberBand(QRubberBand::Rectangle, this)) {
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    setMinimumSize(200, 120);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    readout_->setObjectName("readout");
    readout_->setAutoFillBackground(true);
    readout_->setMargin(2);
    readout_->setAttribute(Qt::WA_TransparentForMouseEvents);
    readout_->hide();
}

void FigureView::present(Figure figure) {
    const bool isOther = !showsSameQuantities(figure, data_);
    data_ = std::move(figure);
    if (isOther) {
        flipsXScale_ = flipsYScale_ = false;
        gesture_ = Gesture::None;
    }
    if (isOther && isZoomed()) {
        resetZoom();
    } else {
        applyView();
    }
}

void FigureView::resetZoom() {
    zooms_.clear();
    applyView();
    emit zoomChanged();
}

void FigureView::toggleLogarithmic(Qt::Orientation orientation) {
    bool& flips = orientation == Qt::Horizontal ? flipsXScale_ : flipsYScale_;
    flips = !flips;
    resetZoom();
}

void FigureView::applyView() {
    Figure shown = data_;
    for (int i = xAxis; i < sizeOf(shown.panels); ++i) {
        Axis& axis = i == xAxis ? shown.x : shown.panels[i].y;
        if (i == xAxis ? flipsXScale_ : flipsYScale_) {
            axis.isLogarithmic = !axis.isLogarithmic && !axis.isHidden && !axis.categories;
        }
        if (zooms_.contains(i)) {
            axis.range = zooms_[i];
        }
    }
    setFigure(std::move(shown));
}

void FigureView::moveView(int panel, const PlaneMap& map, const QRectF& window) {
    const Range x{map.x.toValue(window.left()), map.x.toValue(window.right())};
    const Range y{map.y.toValue(window.bottom()), map.y.toValue(window.top())};
    const auto isDrawable = [](Range range, bool isLogarithmic) {
        return range.width() > 1e-12 * std::abs(range.high) &&
               (isLogarithmic ? range.low > 0 : range.width() > 1e-200 && range.width() < 1e200);
    };
    if (isDrawable(x, map.x.isLogarithmic) && isDrawable(y, map.y.isLogarithmic)) {
        zooms_[xAxis] = x;
        zooms_[panel] = y;
        applyView();
        emit zoomChanged();
    }
}

void FigureView::zoom(int panel, QPointF centre, double xFactor, double yFactor) {
    const PlaneMap map = mapOf(panel);
    const QTransform about =
        QTransform::fromTranslate(centre.x(), centre.y()).scale(xFactor, yFactor).translate(-centre.x(), -centre.y());
    moveView(panel, map, about.mapRect(map.frame()));
}

bool FigureView::isOnCursor(QPointF pixel) const {
    const int panel = panelAt(pixel);
    const std::optional<double> value = cursorValue();
    return panel >= 0 && value && std::abs(mapOf(panel).x.toPixel(*value) - pixel.x()) <= 5;
}

/// The index of the draggable marker under the pixel, or -1.
int FigureView::gripAt(QPointF pixel) const {
    const int panel = panelAt(pixel);
    if (panel < 0 || data_.panels[panel].series.empty() || data_.panels[panel].series.back().style != Style::Grip) {
        return -1;
    }
    const Series& grips = data_.panels[panel].series.back();
    for (int i = 0; i < sizeOf(*grips.x); ++i) {
        if (QLineF(mapOf(panel).pixelOf(grips, i), pixel).length() < 10) {
            return i;
        }
    }
    return -1;
}

double FigureView::moveGrip(QPointF pixel) {
    const double value = roundedValueAt(pressMap_.y, pixel.y());
    // A new figure may have come during the drag.
    if (std::vector<Series>& series = data_.panels.at(pressPanel_).series;
        !series.empty() && series.back().style == Style::Grip && pressGrip_ < sizeOf(*series.back().y)) {
        std::vector<double> heights = *series.back().y;
        heights[pressGrip_] = value;
        series.back().y = share(std::move(heights));
        applyView();
    }
    return value;
}

/// Empty where there is nothing to read.
QString FigureView::readoutAt(int panel, QPointF pixel) const {
    const PlaneMap map = mapOf(panel);
    const Panel& shown = data_.panels[panel];
    const auto textOf = [&](QPointF values, int yDigits, bool tellsX) {
        const std::string y = (shown.y.name.empty() ? "" : shown.y.name + " = ") + shown.y.textAt(values.y(), yDigits);
        const std::string x =
            (data_.x.isDate ? "" : data_.x.name + " = ") + data_.x.textAt(values.x(), digitsAt(map.x, pixel.x()));
        return tellsX && !std::isnan(values.x()) ? x + ",  " + y : y;
    };
    const auto inWholeSeconds = [this](QPointF values) {
        return QPointF(data_.x.isDate ? std::round(values.x()) : values.x(), values.y());
    };
    const QPointF pointer = inWholeSeconds(map.toValues(pixel));
    const std::string position = textOf(pointer, digitsAt(map.y, pixel.y()), true);
    if (gesture_ == Gesture::None) {
        // A point's name tells its row or variable already.
        if (const std::optional<PointHit> hit = pointNear(shown, map, pixel, mostHoveredPoints)) {
            const QPointF values((*hit->series->x)[hit->index], (*hit->series->y)[hit->index]);
            return qs(hit->name() + ":  " + textOf(values, 5, !data_.x.isWhole));
        }
        if (const std::optional<CurveHit> hit = curveNear(shown, map, pixel, mostHoveredPoints)) {
            const std::string& label = hit->series->label;
            return qs((label.empty() ? "" : label + ":  ") +
                      textOf(inWholeSeconds(hit->values), std::max(5, digitsAt(map.y, pixel.y())), true));
        }
    }
    if (const double shade = shadeUnder(shown, pointer); !std::isnan(shade) && data_.shade) {
        return qs(position + ",  " + data_.shade->name + " = " + data_.shade->textAt(shade, 4));
    }
    // The position itself matters on a map of regions, and while it is being chosen.
    const bool isMap = std::ranges::count(shown.series, Style::Region, &Series::style) > 0;
    return isMap || (gesture_ != Gesture::None && gesture_ != Gesture::Pan) ? tr("Pointer at %1").arg(qs(position))
                                                                            : QString();
}

void FigureView::showReadout(QPointF pixel) {
    const int panel = panelAt(pixel);
    readout_->setText(panel >= 0 && !data_.x.isHidden ? readoutAt(panel, pixel) : QString());
    readout_->setVisible(!readout_->text().isEmpty());
    if (readout_->isHidden()) {
        return;
    }
    readout_->adjustSize();
    const QRect frame = mapOf(panel).frame().toRect().adjusted(2, 2, -1, -1);
    const bool isInTheWay = pixel.y() < frame.top() + 2 * readout_->height();
    readout_->move(frame.right() - readout_->width(), isInTheWay ? frame.bottom() - readout_->height() : frame.top());
}

void FigureView::mousePressEvent(QMouseEvent* event) {
    pressPixel_ = event->position();
    pressPanel_ = panelAt(pressPixel_);
    if ((event->button() == Qt::LeftButton || event->button() == Qt::MiddleButton) && pressPanel_ >= 0) {
        pressMap_ = mapOf(pressPanel_);
        pressGrip_ = gripAt(pressPixel_);
        gesture_ = event->button() == Qt::LeftButton ? Gesture::Press : Gesture::Pan;
    }
}

void FigureView::mouseMoveEvent(QMouseEvent* event) {
    const QPointF pixel = event->position();
    if (gesture_ == Gesture::Press && (pixel - pressPixel_).manhattanLength() > 4) {
        const bool drawsBox = picks(pressPanel_) && !event->modifiers().testFlag(Qt::ShiftModifier);
        const Gesture drag = drawsBox ? Gesture::Box : Gesture::Pan;
        const Gesture other = isOnCursor(pressPixel_) ? Gesture::Cursor : drag;
        gesture_ = pressGrip_ >= 0 ? Gesture::Grip : other;
    }
    if (gesture_ == Gesture::Grip) {
        moveGrip(pixel);
    } else if (gesture_ == Gesture::Box) {
        band_->setGeometry(boxTo(pixel).intersected(rect()).toRect());
        band_->show();
    } else if (gesture_ == Gesture::Pan) {
        moveView(pressPanel_, pressMap_, pressMap_.frame().translated(pressPixel_ - pixel));
    } else if (gesture_ == Gesture::Cursor) {
        const double x = std::clamp(pixel.x(), pressMap_.x.firstPixel, pressMap_.x.lastPixel);
        emit cursorDragged(roundedValueAt(pressMap_.x, x));
    } else {
        const Qt::CursorShape other = isOnCursor(pixel) ? Qt::SizeHorCursor : Qt::CrossCursor;
        setCursor(gripAt(pixel) >= 0 ? Qt::SizeVerCursor : other);
    }
    showReadout(pixel);
}

void FigureView::mouseReleaseEvent(QMouseEvent* event) {
    if (event->button() == Qt::RightButton) {
        return;
    }
    const Gesture ended = std::exchange(gesture_, Gesture::None);
    band_->hide();
    if (ended == Gesture::Grip) {
        const std::string output = data_.panels.at(pressPanel_).y.name;
        emit gripDropped(output, pressGrip_, moveGrip(event->position()));
    } else if ((ended == Gesture::Press || ended == Gesture::Box) && picks(pressPanel_)) {
        const Panel& panel = data_.panels[pressPanel_];
        emit picked(ended == Gesture::Box ? pointsIn(panel, pressMap_, boxTo(event->position()))
                                          : pointAt(panel, pressMap_, pressPixel_),
                    event->modifiers().testFlag(Qt::ControlModifier));
    } else if (ended == Gesture::Press) {
        emit clicked(pressPanel_, pressPixel_);
    }
}

bool FigureView::picks(int panel) const {
    return allowsPicking_ && panel < sizeOf(data_.panels) &&
           std::ranges::any_of(data_.panels[panel].series, [](const Series& series) { return !series.link.empty(); });
}

/// A span reaches far beyond the frame, so that it takes in the readings that are out of view above and below.
QRectF FigureView::boxTo(QPointF pixel) const {
    const QRectF box = QRectF(pressPixel_, pixel).normalized();
    return data_.selectsSpans ? QRectF(box.left(), -1e12, box.width(), 2e12) : box;
}

void FigureView::wheelEvent(QWheelEvent* event) {
    const int panel = panelAt(event->position());
    if (panel < 0) {
        return;
    }
    const double factor = std::pow(0.8, (event->angleDelta().x() + event->angleDelta().y()) / 120.0);
    const Qt::KeyboardModifiers keys = event->modifiers();
    zoom(panel, event->position(), keys.testFlag(Qt::ShiftModifier) ? 1 : factor,
         keys.testFlag(Qt::ControlModifier) ? 1 : factor);
}

void FigureView::keyPressEvent(QKeyEvent* event) {
    static const std::map<int, QPointF> steps{
        {Qt::Key_Left, {-0.1, 0}}, {Qt::Key_Right, {0.1, 0}}, {Qt::Key_Up, {0, -0.1}}, {Qt::Key_Down, {0, 0.1}}};
    const int key = event->key();
    if (data_.panels.empty()) {
        return;
    }
    const int panel = std::clamp(pressPanel_, 0, sizeOf(data_.panels) - 1);
    const QRectF frame = mapOf(panel).frame();
    if (steps.contains(key)) {
        moveView(panel, mapOf(panel),
                 frame.translated(steps.at(key).x() * frame.width(), steps.at(key).y() * frame.height()));
    } else if (key == Qt::Key_Plus || key == Qt::Key_Equal || key == Qt::Key_Minus) {
        const double factor = key == Qt::Key_Minus ? 1.25 : 0.8;
        zoom(panel, frame.center(), factor, factor);
    } else if (key == Qt::Key_Escape && allowsPicking_) {
        emit picked({}, false);
    } else if (key == Qt::Key_Home || key == Qt::Key_0) {
        resetZoom();
    } else {
        FigureCanvas::keyPressEvent(event);
    }
}

void FigureView::leaveEvent(QEvent* /*event*/) {
    readout_->hide();
}

} // namespace retort
