#include "editors/signal_dialog.h"

#include "analyses/api/shared_parts.h"
#include "common/language.h"
#include "common/layouts.h"
#include "common/qt_text.h"
#include "editors/number_edit.h"
#include "model/language/builtins.h"
#include "support/text.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>

namespace retort {

SignalDialog::SignalDialog(const Parameter& parameter, double value, double until, const std::string& expression,
                           QWidget* parent)
    : QDialog(parent), shape_(new QComboBox), arguments_(new QFormLayout), expression_(new QLineEdit) {
    const double amplitude = 0.1 * rangeOrAround(parameter).width();
    shapes_ = {{"step", {until / 4, value, value + amplitude}},
               {"pulse", {until / 4, until / 10, value, value + amplitude}},
               {"ramp", {0, until, value, value + amplitude}},
               {"sine", {value, amplitude, until / 4}},
               {"random_steps", {until / 10, value - amplitude, value + amplitude, 1}}};
    setWindowTitle(tr("Time-varying input %1").arg(qs(parameter.name)));
    setMinimumWidth(420);
    shape_->setObjectName("shape");
    shape_->addItems({tr("Step"), tr("Pulse"), tr("Ramp"), tr("Sine"), tr("Random steps"), tr("Expression in t")});
    expression_->setObjectName("expression");
    expression_->setText(qs(expression));

    arguments_->addRow(tr("&Shape"), shape_);
    QLabel* hint = wrappingLabel(
        tr("It may use t, constants and parameters. Here %1 stands for its slider's value.").arg(qs(parameter.name)));
    layOutColumn(
        this, {arguments_, flexibleGap, headingLabel(qs(parameter.name) + " ="), expression_, hint, okAndCancel(this)});
    shape_->setCurrentIndex(expression.empty() ? 0 : sizeOf(shapes_));
    chooseShape(shape_->currentIndex());
    connect(shape_, &QComboBox::currentIndexChanged, this, &SignalDialog::chooseShape);
}

std::string SignalDialog::expression() const {
    return expression_->text().trimmed().toStdString();
}

void SignalDialog::chooseShape(int index) {
    for (; !fields_.empty(); fields_.pop_back()) {
        arguments_->removeRow(fields_.back());
    }
    if (index == sizeOf(shapes_)) {
        return;
    }
    const auto& [name, proposals] = shapes_[index];
    const Builtin& function = builtins()[indexOfName(builtins(), name)];
    for (int i = 0; i < sizeOf(proposals); ++i) {
        auto* field = new QLineEdit(qs(briefNumber(proposals[i])));
        field->setObjectName(qs(function.arguments[i]));
        arguments_->addRow(translated(capitalised(function.arguments[i])), field);
        setTabOrder(fields_.empty() ? static_cast<QWidget*>(shape_) : fields_.back(), field);
        connect(field, &QLineEdit::textEdited, this, &SignalDialog::compose);
        fields_.push_back(field);
    }
    compose();
}

void SignalDialog::compose() {
    std::vector<std::string> arguments;
    for (const QLineEdit* field : fields_) {
        const std::optional<double> number = typedNumber(field->text());
        arguments.push_back(number ? exactNumber(*number) : field->text().toStdString());
    }
    expression_->setText(qs(shapes_[shape_->currentIndex()].first + "(" + joined(arguments, ", ") + ")"));
}

} // namespace retort
