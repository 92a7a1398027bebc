#include "editors/formula_dialog.h"

#include "common/layouts.h"
#include "common/qt_text.h"
#include "data/dataset.h"
#include "editors/name_choosers.h"
#include "model/column_formula.h"
#include "support/text.h"

#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>

namespace retort {

FormulaDialog::FormulaDialog(const std::string& name, const std::string& formula, const Dataset* dataset,
                             const NamedTexts& formulas, QWidget* parent)
    : QDialog(parent), takenNames_(dataset == nullptr ? NameList() : dataset->columnNames()),
      operands_(dataset == nullptr ? NameList() : dataset->quantityNames()), name_(new QLineEdit(qs(name))),
      formula_(new QLineEdit(qs(formula))) {
    setWindowTitle(tr("Derived column"));
    std::ranges::copy(namesIn(formulas), std::back_inserter(takenNames_));
    std::erase(takenNames_, name);
    std::erase(operands_, name);
    name_->setObjectName("name");
    formula_->setObjectName("formula");
    formula_->setPlaceholderText(tr("such as log(a/b), or if(a > 0, a, 0)"));
    auto* columns = new NameBox("insert");
    columns->setPlaceholderText(tr("a column"));
    columns->present(operands_, {});
    QLabel* verdict = wrappingLabel();
    verdict->setObjectName("verdict");
    verdict->setAlignment(Qt::AlignTop);
    verdict->setFixedHeight(3 * fontMetrics().lineSpacing());
    auto* buttons = okAndCancel(this);
    buttons->button(QDialogButtonBox::Ok)->setObjectName("accept");

    auto* form = new QFormLayout(this);
    form->addRow(tr("&Name"), name_);
    form->addRow(tr("&Formula"), formula_);
    form->addRow(tr("&Insert"), columns);
    form->addRow(verdict);
    form->addRow(buttons);
    setMinimumWidth(520);

    const auto check = [this, verdict, buttons] {
        const std::string wrong = fault();
        buttons->button(QDialogButtonBox::Ok)->setEnabled(wrong.empty());
        verdict->setText(wrong.empty() ? tr("A row that lacks a reading which the formula needs gets none.")
                                       : qs(capitalised(wrong) + (wrong.ends_with('?') ? "" : ".")));
    };
    connect(columns, &NameBox::chosen, this, [this, columns](const std::string& column) {
        formula_->insert(qs(nameInFormula(column)));
        formula_->setFocus();
        columns->setCurrentIndex(-1);
    });
    connect(name_, &QLineEdit::textChanged, this, check);
    connect(formula_, &QLineEdit::textChanged, this, check);
    check();
}

std::string FormulaDialog::name() const {
    return name_->text().trimmed().toStdString();
}

std::string FormulaDialog::formula() const {
    return formula_->text().trimmed().toStdString();
}

std::string FormulaDialog::fault() const {
    if (std::ranges::count(takenNames_, name()) > 0) {
        return "there is already a column " + inQuotes(name());
    }
    if (formula().empty()) {
        return "write a formula over the columns, with the functions of the model language";
    }
    try {
        compileColumnFormula(formula(), operands_, {});
    } catch (const InputError& error) {
        return error.diagnostics().front().message;
    }
    return name().empty() ? "give the column a name" : "";
}

} // namespace retort
