#include "plots/export_dialog.h"

#include "analyses/api/figure_options.h"
#include "common/file_dialogs.h"
#include "common/layouts.h"
#include "common/modal_job.h"
#include "common/qt_text.h"
#include "data/csv_writer.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QDoubleSpinBox>
#include <QFormLayout>
#include <QLabel>
#include <QPushButton>

namespace retort {
namespace {

constexpr QSize previewSize(520, 340);

bool askAndWrite(QWidget* parent, const std::string& name, const std::string& suffix,
                 const std::function<std::string()>& contents) {
    const QString path =
        askSavePath(parent, qs(name), {{qs(suffix), QObject::tr("%1 files").arg(qs(suffix).toUpper())}});
    return !path.isEmpty() && writeModally(parent, path, [made = contents()](const Monitor&) { return made; });
}

QDoubleSpinBox* lengthBox(const QString& objectName, double value) {
    auto* box = new QDoubleSpinBox;
    box->setObjectName(objectName);
    box->setRange(exportMillimetres.low, exportMillimetres.high);
    box->setDecimals(1);
    box->setSingleStep(5);
    box->setSuffix(" mm");
    box->setKeyboardTracking(false);
    box->setValue(value);
    return box;
}

} // namespace

ExportDialog::ExportDialog(Figure figure, QWidget* parent)
    : QDialog(parent), figure_(std::move(figure)), format_(new QComboBox),
      width_(lengthBox("width", naturalSize(figure_).width())),
      height_(lengthBox("height", naturalSize(figure_).height())), preview_(new QLabel) {
    setWindowTitle(tr("Export figure"));
    format_->setObjectName("format");
    format_->addItems({"PDF", "SVG", "PNG"});
    preview_->setFixedSize(previewSize);
    preview_->setAlignment(Qt::AlignCenter);
    auto* buttons = okAndCancel(this);
    buttons->button(QDialogButtonBox::Ok)->setText(tr("Save…"));

    auto* form = new QFormLayout(this);
    form->addRow(preview_);
    form->addRow(tr("&Format"), format_);
    form->addRow(tr("&Width"), width_);
    form->addRow(tr("&Height"), height_);
    form->addRow(buttons);
    connect(width_, &QDoubleSpinBox::valueChanged, this, &ExportDialog::updatePreview);
    connect(height_, &QDoubleSpinBox::valueChanged, this, &ExportDialog::updatePreview);
    updatePreview();
}

QSizeF ExportDialog::millimetres() const {
    return {width_->value(), height_->value()};
}

void ExportDialog::updatePreview() {
    QImage image = imageOf(drawingOf(figure_, millimetres()))
                       .scaled(previewSize * devicePixelRatioF(), Qt::KeepAspectRatio, Qt::SmoothTransformation);
    image.setDevicePixelRatio(devicePixelRatioF());
    preview_->setPixmap(QPixmap::fromImage(image));
}

void ExportDialog::accept() {
    const auto format = static_cast<FigureFormat>(format_->currentIndex());
    if (askAndWrite(this, figure_.name, suffixOf(format),
                    [&] { return fileOf(drawingOf(figure_, millimetres()), format).toStdString(); })) {
        QDialog::accept();
    }
}

void saveTableAs(const Table& table, QWidget* parent) {
    askAndWrite(parent, table.name, "csv", [&table] { return toCsv(table); });
}

} // namespace retort
