#pragma once

#include "data/table.h"
#include "plots/figure_export.h"

#include <QDialog>

class QComboBox;
class QDoubleSpinBox;
class QLabel;

namespace retort {

/// Asks for the format and size of a figure's file, with a preview, and then for its name, and writes it.
class ExportDialog : public QDialog {
    Q_OBJECT

public:
    ExportDialog(Figure figure, QWidget* parent);

    void accept() override;

private:
    QSizeF millimetres() const;
    void updatePreview();

    Figure figure_;
    QComboBox* format_;
    QDoubleSpinBox* width_;
    QDoubleSpinBox* height_;
    QLabel* preview_;
};

/// Asks for a file name and saves the table there as CSV.
void saveTableAs(const Table& table, QWidget* parent);

} // namespace retort
