#include "editors/table_fields.h"

#include "common/language.h"
#include "common/layouts.h"
#include "common/qt_text.h"
#include "data/dataset.h"
#include "editors/formula_dialog.h"
#include "editors/name_choosers.h"
#include "editors/number_edit.h"
#include "editors/typed_values.h"
#include "model/model.h"
#include "support/text.h"

#include <QGridLayout>
#include <QLabel>
#include <QMenu>
#include <QPushButton>
#include <QTimer>

namespace retort {
namespace {

/// A state takes only its initial value from a column of inputs.
QString keyText(const OptionSpec& spec, const OptionContext& context, const std::string& name) {
    const bool isStart =
        spec.type.keys == NameSource::Inputs && context.model && indexOfName(context.model->states(), name) >= 0;
    return qs(isStart ? name + "(0)" : name);
}

/// A field with one row for each entry of a table of texts, above a button that adds an entry.
class EntryList : public QWidget {
public:
    using RowMaker = std::function<QWidget*(const std::string& key, const std::string& text)>;

    EntryList(QAbstractButton* add, FieldEdit edit) : rows_(new QGridLayout), edit_(std::move(edit)) {
        layOutColumn(this, {rows_, add}, noMargins, 2);
        rows_->setColumnStretch(0, 1);
    }

    /// The rows are made anew only if the entries or `basis` have changed.
    void present(const NamedTexts& entries, const NameList& basis, const RowMaker& makeRow) {
        if (entries == entries_ && basis == basis_) {
            return;
        }
        entries_ = entries;
        basis_ = basis;
        emptyLayout(*rows_);
        for (const auto& [key, text] : entries) {
            QToolButton* remove = flatButton("×", QObject::tr("Remove"), "remove " + qs(key));
            connect(remove, &QToolButton::clicked, this, [this, old = key] { change(old, {}, {}); });
            const int line = rows_->count() / 2;
            rows_->addWidget(makeRow(key, text), line, 0);
            rows_->addWidget(remove, line, 1);
        }
    }

    /// Replaces the entry `old`, if there is one, by a new one, unless its key is empty.
    void change(const std::string& old, const std::string& key, const std::string& text) const {
        NamedTexts entries = entries_;
        entries.erase(old);
        if (!key.empty()) {
            entries[key] = text;
        }
        edit_(entries);
    }

private:
    QGridLayout* rows_;
    FieldEdit edit_;
    NamedTexts entries_;
    NameList basis_;
};

NamedTexts entriesOf(const OptionValues& values, const OptionSpec& spec) {
    return values.contains(spec.name) ? textsOfTable(values.at(spec.name)) : NamedTexts();
}

QWidget* labelledRow(const QString& label, QWidget* editor) {
    return rowWidget({plainLabel(editor->fontMetrics().elidedText(label, Qt::ElideMiddle, 70) + " ="), {editor, 1}});
}

QToolButton* addEntryButton(const QString& text, const OptionSpec& spec) {
    QToolButton* button = flatButton(text + "  ", translated(spec.help), "add to " + qs(spec.name));
    button->setAutoRaise(false);
    return button;
}

} // namespace

Field makeFormulaField(const OptionSpec& spec, const FieldEdit& edit) {
    QPushButton* add = leftAlignedButton("addFormula");
    add->setText(QObject::tr("Add a column…"));
    auto* list = new EntryList(add, edit);
    const auto shown = std::make_shared<OptionContext>();
    const auto ask = [list, shown, option = spec.name](const std::string& name, const std::string& formula) {
        FormulaDialog dialog(name, formula, shown->data.get(), optionOr<NamedTexts>(shown->values, option),
                             list->window());
        if (dialog.exec() == QDialog::Accepted) {
            list->change(name, dialog.name(), dialog.formula());
        }
    };
    QObject::connect(add, &QPushButton::clicked, list, [ask] { ask({}, {}); });
    return {list, [=](const OptionContext& context) {
                *shown = context;
                list->present(optionOr<NamedTexts>(context.values, spec.name), {},
                              [&ask](const std::string& name, const std::string& formula) {
                                  QPushButton* button = leftAlignedButton("formula " + qs(name));
                                  setElidedText(*button, name + " = " + formula);
                                  button->setToolTip(plainToolTip(qs(name + " = " + formula)));
                                  QObject::connect(button, &QPushButton::clicked, button, [=] { ask(name, formula); });
                                  return button;
                              });
            }};
}

Field makeColumnTableField(const OptionSpec& spec, const FieldEdit& edit) {
    QToolButton* add = addEntryButton(QObject::tr("Add a column"), spec);
    auto* list = new EntryList(add, edit);
    const auto shown = std::make_shared<OptionContext>();
    addScrollingMenu(add, [=](QMenu& menu) {
        qDeleteAll(menu.findChildren<QMenu*>());
        for (const std::string& name : keysOnOffer(spec, *shown)) {
            QMenu* columns = menu.addMenu(withoutMnemonic(keyText(spec, *shown, name)));
            QObject::connect(columns, &QMenu::aboutToShow, list, [=] {
                columns->clear();
                for (const std::string& column : shown->data ? shown->data->variableNames() : NameList()) {
                    columns->addAction(withoutMnemonic(qs(column)), list, [=] { list->change({}, name, column); });
                }
            });
        }
    });
    return {list, [=](const OptionContext& context) {
                *shown = context;
                add->setEnabled(context.data && !context.data->variableNames().empty());
                const NameList columns = context.data ? context.data->quantityNames() : NameList();
                list->present(optionOr<NamedTexts>(context.values, spec.name), columns,
                              [&](const std::string& name, const std::string& column) {
                                  auto* box = new NameBox(qs(spec.name + " " + name));
                                  box->present(columns, column);
                                  QObject::connect(
                                      box, &NameBox::chosen, list,
                                      [list, name](const std::string& chosen) { list->change(name, name, chosen); });
                                  return labelledRow(keyText(spec, context, name), box);
                              });
            }};
}

Field makeTypedTableField(const OptionSpec& spec, const FieldEdit& edit) {
    QToolButton* add = addEntryButton(QObject::tr("Add"), spec);
    auto* list = new EntryList(add, [spec, edit](const std::optional<OptionValue>& texts) {
        edit(typedTable(std::get<NamedTexts>(*texts), spec.type));
    });
    const auto offers = std::make_shared<NameList>();
    const auto shown = std::make_shared<OptionContext>();

    addScrollingMenu(add, [=](QMenu& menu) {
        for (const std::string& key : *offers) {
            menu.addAction(withoutMnemonic(qs(key)), list, [=] {
                const NamedTexts inUse = entriesOf(shown->chosen, spec);
                list->change({}, key, inUse.contains(key) ? inUse.at(key) : firstEntryOf(spec, *shown, key));
                // The new row can take the focus only after the menu has given it back.
                QTimer::singleShot(0, list, [list, name = qs(spec.name + " " + key)] {
                    if (auto* editor = list->findChild<QLineEdit*>(name)) {
                        editor->setFocus();
                        editor->selectAll();
                    }
                });
            });
        }
    });
    const auto makeRow = [spec, list](const std::string& key, const std::string& text) {
        auto* editor = new CheckedEdit([=](const QString& typed) {
            const std::optional<Message> fault =
                faultOfValue(spec, typedTable({{key, typed.toStdString()}}, spec.type));
            if (!fault) {
                list->change(key, key, typed.trimmed().toStdString());
            }
            return fault ? qs(fault->text) : QString();
        });
        editor->setObjectName(qs(spec.name + " " + key));
        editor->setToolTip(plainToolTip(qs(text)));
        editor->showText(qs(text));
        return labelledRow(qs(key), editor);
    };
    return {list, [=](const OptionContext& context) {
                const NamedTexts entries = entriesOf(context.values, spec);
                *offers = keysOnOffer(spec, context);
                *shown = context;
                std::erase_if(*offers, [&entries](const std::string& key) { return entries.contains(key); });
                add->setEnabled(!offers->empty());
                list->present(entries, {}, makeRow);
            }};
}

} // namespace retort
