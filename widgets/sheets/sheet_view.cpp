#include "sheets/sheet_view.h"

#include "analyses/api/figure_options.h"
#include "sheets/sheet_painter.h"

#include <QMouseEvent>
#include <QPainter>

namespace retort {
namespace {

constexpr int surround = 12;
constexpr double reach = 7;

} // namespace

SheetPreview previewOf(const FigureEntry& entry, const Results& results, QSize room) {
    SheetPreview preview{compose(entry, results)};
    const Sheet& sheet = preview.composition.sheet;
    const SheetLayout layout = settledLayout(sheet);
    const QSizeF extent = layout.size * layout.scale;
    preview.picture =
        QImage(extent.scaled(room, Qt::KeepAspectRatio).toSize().expandedTo({1, 1}), QImage::Format_RGB32);
    preview.picture.fill(Qt::white);
    QPainter painter(&preview.picture);
    painter.scale(preview.picture.width() / extent.width(), preview.picture.width() / extent.width());
    paintSheet(painter, sheet, layout);
    painter.end();
    const QTransform shares = QTransform::fromScale(1 / layout.size.width(), 1 / layout.size.height());
    for (int i = 0; i < sizeOf(sheet.panels); ++i) {
        const PlaneMap& map = layout.panels[i].map;
        preview.panels.push_back({shares.mapRect(layout.panels[i].cell), shares.mapRect(map.frame())});
        for (const SheetNote& note : sheet.panels[i].notes) {
            const auto tip = note.arrowTip;
            const bool hasTip = tip && map.x.range.contains(tip->first) && map.y.range.contains(tip->second);
            preview.panels.back().notes.push_back(
                {shares.mapRect(boxOfNote(note, map)),
                 hasTip ? std::optional(shares.map(map.toPixel(tip->first, tip->second))) : std::nullopt});
        }
    }
    if (const std::string warning = warningOfLayout(sheet, layout); !warning.empty()) {
        preview.composition.warnings.emplace_back("figure-too-small", warning);
    }
    return preview;
}

SheetView::SheetView() {
    setObjectName("sheet");
    setAccessibleName(tr("The figure as it is exported"));
    setFocusPolicy(Qt::ClickFocus);
    setMouseTracking(true);
    setMinimumSize(200, 150);
}

void SheetView::present(std::shared_ptr<const SheetPreview> preview, PartId current) {
    preview_ = std::move(preview);
    current_ = current;
    update();
}

QSize SheetView::room() const {
    return (size() - QSize(2 * surround, 2 * surround)) * devicePixelRatioF();
}

QRectF SheetView::paper() const {
    QRect box({}, preview_->picture.size().scaled(size() - QSize(2 * surround, 2 * surround), Qt::KeepAspectRatio));
    box.moveCenter(rect().center());
    return box;
}

QPointF SheetView::pixelOf(QPointF share) const {
    return paper().topLeft() + QPointF(share.x() * paper().width(), share.y() * paper().height());
}

QRectF SheetView::pixelsOf(const QRectF& shares) const {
    return {pixelOf(shares.topLeft()), pixelOf(shares.bottomRight())};
}

void SheetView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), palette().color(QPalette::Window).darker(112));
    if (!preview_) {
        return;
    }
    painter.setRenderHints(QPainter::SmoothPixmapTransform | QPainter::Antialiasing);
    painter.drawImage(paper(), preview_->picture);
    if (preview_->panels.empty()) {
        painter.setPen(Theme::light().faint);
        painter.drawText(paper(), Qt::AlignCenter, tr("Add a panel to begin."));
    }
    if (current_.sort == PartId::Sort::Figure || current_.panel >= sizeOf(preview_->panels)) {
        return;
    }
    const SheetPreview::Frame& panel = preview_->panels[current_.panel];
    painter.setPen(QPen(Theme::light().sky, 1, Qt::DashLine));
    if (current_.sort != PartId::Sort::Note || current_.index >= sizeOf(panel.notes)) {
        painter.drawRect(pixelsOf(panel.cell));
        return;
    }
    painter.drawRect(pixelsOf(panel.notes[current_.index].text).adjusted(-2, -2, 2, 2));
    if (const std::optional<QPointF>& tip = panel.notes[current_.index].arrowTip) {
        painter.drawEllipse(pixelOf(*tip), reach, reach);
    }
}

void SheetView::resizeEvent(QResizeEvent* /*event*/) {
    emit resized();
}

SheetView::SheetDragTarget SheetView::dragTargetAt(QPointF pixel) const {
    for (int panel = 0; preview_ && panel < sizeOf(preview_->panels); ++panel) {
        const std::vector<SheetPreview::Note>& notes = preview_->panels[panel].notes;
        for (int i = sizeOf(notes) - 1; i >= 0; --i) {
            const QRectF text = pixelsOf(notes[i].text);
            if (notes[i].arrowTip && QLineF(pixel, pixelOf(*notes[i].arrowTip)).length() <= reach) {
                return {{PartId::Sort::Note, panel, i}, true, pixelOf(*notes[i].arrowTip) - pixel};
            }
            if (text.adjusted(-3, -3, 3, 3).contains(pixel)) {
                return {{PartId::Sort::Note, panel, i}, false, text.center() - pixel};
            }
        }
        if (pixelsOf(preview_->panels[panel].cell).contains(pixel)) {
            return {{PartId::Sort::Panel, panel}};
        }
    }
    return {};
}

void SheetView::mousePressEvent(QMouseEvent* event) {
    const SheetDragTarget target = dragTargetAt(event->position());
    held_ = event->button() == Qt::LeftButton && target.part.sort == PartId::Sort::Note ? std::optional(target)
                                                                                        : std::nullopt;
    emit chosen(target.part);
}

void SheetView::mouseMoveEvent(QMouseEvent* event) {
    if (!held_ || !preview_ || held_->part.panel >= sizeOf(preview_->panels)) {
        setCursor(dragTargetAt(event->position()).part.sort == PartId::Sort::Note ? Qt::SizeAllCursor
                                                                                  : Qt::ArrowCursor);
        return;
    }
    const QRectF frame = pixelsOf(preview_->panels[held_->part.panel].frame);
    const SheetPanel& panel = preview_->composition.sheet.panels[held_->part.panel];
    const QPointF at = event->position() + held_->offset;
    // Just short of the frame, so that rounding cannot take it outside.
    const auto within = [](double share) { return std::clamp(share, 0.002, 0.998); };
    emit noteMoved(held_->part, {{held_->isTip ? part_key::arrowX : part_key::x,
                                  valueAlong(panel.x.axis, within((at.x() - frame.left()) / frame.width()))},
                                 {held_->isTip ? part_key::arrowY : part_key::y,
                                  valueAlong(panel.y.axis, within((frame.bottom() - at.y()) / frame.height()))}});
}

void SheetView::mouseReleaseEvent(QMouseEvent* /*event*/) {
    held_.reset();
}

} // namespace retort
