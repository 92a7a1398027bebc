#pragma once

#include "editors/data_fields.h"

#include <QDialog>

class QLineEdit;

namespace retort {

/// Names a derived column and gives its formula, which is checked as it is typed.
class FormulaDialog : public QDialog {
    Q_OBJECT

public:
    /// `name` is empty for a new column. `formulas` are all that the data has.
    FormulaDialog(const std::string& name, const std::string& formula, const Dataset* dataset,
                  const NamedTexts& formulas, QWidget* parent);

    std::string name() const;
    std::string formula() const;

private:
    std::string fault() const;

    NameList takenNames_;
    NameList operands_;
    QLineEdit* name_;
    QLineEdit* formula_;
};

} // namespace retort
