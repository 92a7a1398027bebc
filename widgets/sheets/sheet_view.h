#pragma once

#include "report/composition.h"
#include "report/figure_edits.h"

#include <QImage>
#include <QWidget>

namespace retort {

/// A composed figure as a picture, and where its parts are, in shares of the picture's width and height.
struct SheetPreview {
    struct Note {
        QRectF text;
        std::optional<QPointF> arrowTip;
    };

    struct Frame {
        QRectF cell;
        QRectF frame;
        std::vector<Note> notes;
    };

    Composition composition;
    QImage picture;
    std::vector<Frame> panels;
};

/// Draws the figure as large as fits `room`, which is in pixels of the screen. It is the drawing that a file gets. Any
/// thread may make it.
SheetPreview previewOf(const FigureEntry& entry, const Results& results, QSize room);

/// Shows a preview. A click chooses a part, and notes and the tips of their arrows can be dragged.
class SheetView : public QWidget {
    Q_OBJECT

public:
    SheetView();

    /// `preview` may be null.
    void present(std::shared_ptr<const SheetPreview> preview, PartId current);
    QSize room() const;

    /// Where a share of the picture is in this widget.
    QPointF pixelOf(QPointF share) const;
    const std::shared_ptr<const SheetPreview>& preview() const { return preview_; }

signals:
    void chosen(retort::PartId part);
    void noteMoved(retort::PartId note, const retort::OptionValues& place);
    void resized();

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    struct SheetDragTarget {
        PartId part;
        bool isTip = false;
        QPointF offset; ///< From the pointer to what it holds.
    };

    QRectF paper() const;
    QRectF pixelsOf(const QRectF& shares) const;
    SheetDragTarget dragTargetAt(QPointF pixel) const;

    std::shared_ptr<const SheetPreview> preview_;
    PartId current_;
    std::optional<SheetDragTarget> held_;
};

} // namespace retort
