#include "editors/table_fields.h"

#include "analyses/shared_parts.h"
#include "common/language.h"
#include "common/qt_text.h"
#include "editors/formula_dialog.h"
#include "editors/name_choosers.h"
#include "editors/number_edit.h"
#include "editors/typed_values.h"
#include "model/tape.h"
#include "support/text.h"

#include <QGridLayout>
#include <QLabel>
#include <QMenu>
#include <QPushButton>
#include <QTimer>

namespace retort {
namespace {

/// A state takes only its start from a column.
QString inputText(const std::string& name, const FormChoices& choices) {
    return qs(std::ranges::count(choices.listed.at("states"), name) > 0 ? name + "(0)" : name);
}

NameList namesThatTakeColumns(const Model* model, bool isForTags) {
    if (model == nullptr) {
        return {};
    }
    NameList names = isForTags ? namesOf(model->outputs()) : model->inputNames();
    if (isForTags) {
        std::ranges::copy(namesOf(model->parameters()), std::back_inserter(names));
    }
    return names;
}

/// A field of one row for each entry of a table of texts, above a button that adds one.
class EntryList : public QWidget {
public:
    using RowMaker = std::function<QWidget*(const std::string& key, const std::string& text)>;

    EntryList(QAbstractButton* add, FieldEdit edit) : rows_(new QGridLayout), edit_(std::move(edit)) {
        auto* layout = new QVBoxLayout(this);
        layout->setContentsMargins(0, 0, 0, 0);
        layout->setSpacing(2);
        layout->addLayout(rows_);
        layout->addWidget(add);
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

QWidget* labelledRow(const QString& label, QWidget* editor) {
    auto* row = new QWidget;
    auto* layout = new QHBoxLayout(row);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(plainLabel(row->fontMetrics().elidedText(label, Qt::ElideMiddle, 70) + " ="));
    layout->addWidget(editor, 1);
    return row;
}

QToolButton* menuButton(const QString& text, const QString& toolTip, const QString& objectName) {
    QToolButton* button = flatButton(text + "  ", toolTip, objectName);
    button->setAutoRaise(false);
    button->setMenu(new QMenu(button));
    button->menu()->setStyleSheet("QMenu { menu-scrollable: 1 }");
    return button;
}

std::string unusedKey(const std::string& stem, const NamedTexts& entries) {
    int number = 1;
    while (entries.contains(stem + std::to_string(number))) {
        ++number;
    }
    return stem + std::to_string(number);
}

/// The value of a parameter or an output at the start, as the model's text has it.
double startOf(const Model& model, const std::string& name) {
    const std::vector<double> parameters = *columnOf("", "", model.parameters(), &Parameter::value).numbers();
    if (const int parameter = indexOfName(model.parameters(), name); parameter >= 0) {
        return parameters[parameter];
    }
    const std::vector<double> states =
        evaluateOnce(model.equations().graph, nodesOf(model.states(), &State::initial), parameters);
    const double value = outputsAt(model, parameters, states).at(indexOfName(model.outputs(), name));
    return std::isfinite(value) ? value : 0;
}

/// The keys that could be added.
NameList keysFor(const OptionSpec& spec, const FormChoices& choices, const OptionValues& values) {
    if (spec.name == "parents") {
        return values.contains("auxiliary") ? namesIn(values.at("auxiliary"))
                                            : optionOr(values, "columns", choices.variables);
    }
    if (spec.type == OptionType::Units) {
        return choices.quantities;
    }
    if (choices.listed.contains(spec.name)) {
        return choices.listed.at(spec.name);
    }
    if (choices.model == nullptr) {
        return {};
    }
    const Model& model = *choices.model;
    switch (spec.type) {
    case OptionType::Lists:
    case OptionType::ModelFormulas:
        return {unusedKey(spec.type == OptionType::Lists ? "set" : "x",
                          values.contains(spec.name) ? textsOfTable(values.at(spec.name)) : NamedTexts())};
    case OptionType::InputRanges: return optionOr(values, "parameters", model.inputNames());
    case OptionType::ParameterNumbers: return namesOf(model.parameters());
    default: break;
    }
    const bool takesHandles = spec.type == OptionType::Limits || spec.type == OptionType::NamedNumbers;
    NameList keys = takesHandles ? optionOr(values, "manipulated", optionOr<NameList>(values, "free")) : NameList();
    std::ranges::copy(optionOr(values, "outputs", namesOf(model.outputs())), std::back_inserter(keys));
    return keys;
}

/// What a new entry starts from.
std::string firstTextFor(const OptionSpec& spec, const Model* model, const std::string& key) {
    if (model == nullptr || spec.name == "parents") {
        return {};
    }
    const bool isKnown = indexOfName(model->parameters(), key) >= 0 || indexOfName(model->outputs(), key) >= 0;
    const double start = isKnown ? startOf(*model, key) : 0;
    const int parameter = indexOfName(model->parameters(), key);
    Range range = rangeOrAround(parameter >= 0 ? model->parameters()[parameter] : Parameter{.value = start});
    if (const int state = indexOfName(model->states(), key); state >= 0 && spec.type == OptionType::Limits) {
        const Range domain =
            model->boundsAt(*columnOf("", "", model->parameters(), &Parameter::value).numbers())[state];
        range = domain.isBounded() ? domain : range;
    }
    if (spec.name == "priors") {
        return briefNumber(start == 0 ? 0.1 * range.width() : 0.1 * std::abs(start), 2);
    }
    switch (spec.type) {
    case OptionType::Lists:
    case OptionType::ModelFormulas: return model->outputs().front().name;
    case OptionType::Limits:
    case OptionType::InputRanges: return briefNumber(range.low) + ", " + briefNumber(range.high);
    case OptionType::OutputSequences: return joined(NameList(3, briefNumber(start)), ", ");
    case OptionType::OutputFormulas: return briefNumber(start);
    case OptionType::NamedNumbers: return spec.limits.low < 0 ? briefNumber(spec.name == "biases" ? 0 : start) : "1";
    default: return spec.limits.low < 0 ? briefNumber(start == 0 ? 0.1 : 1.1 * start, 4) : "0.01";
    }
}

} // namespace

Field makeFormulaField(const OptionSpec& spec, const FieldEdit& edit) {
    QPushButton* add = leftAlignedButton("addFormula");
    add->setText(QObject::tr("Add a column…"));
    auto* list = new EntryList(add, edit);
    const auto shown = std::make_shared<Shown>();
    const auto ask = [list, shown, option = spec.name](const std::string& name, const std::string& formula) {
        FormulaDialog dialog(name, formula, shown->choices, optionOr<NamedTexts>(shown->values, option),
                             list->window());
        if (dialog.exec() == QDialog::Accepted) {
            list->change(name, dialog.name(), dialog.formula());
        }
    };
    QObject::connect(add, &QPushButton::clicked, list, [ask] { ask({}, {}); });
    return {list, [=](const FormChoices& choices, const OptionValues& values) {
                *shown = {choices, values};
                list->present(optionOr<NamedTexts>(values, spec.name), {},
                              [&ask](const std::string& name, const std::string& formula) {
                                  QPushButton* button = leftAlignedButton("formula " + qs(name));
                                  setElidedText(*button, name + " = " + formula);
                                  button->setToolTip(plainToolTip(qs(name + " = " + formula)));
                                  QObject::connect(button, &QPushButton::clicked, button, [=] { ask(name, formula); });
                                  return button;
                              });
            }};
}

Field makeInputField(const OptionSpec& spec, const FieldEdit& edit) {
    const bool isForTags = spec.type == OptionType::Tags;
    QToolButton* add = isForTags
                           ? menuButton(spec.name == "tags" ? QObject::tr("Add a meter") : QObject::tr("Add a column"),
                                        translated(spec.help), "add to " + qs(spec.name))
                           : menuButton(QObject::tr("Add an input"),
                                        QObject::tr("Let a column give a parameter, or a state's start"), "addInput");
    auto* list = new EntryList(add, edit);
    const auto shown = std::make_shared<Shown>();
    QObject::connect(add->menu(), &QMenu::aboutToShow, list, [=] {
        add->menu()->clear();
        qDeleteAll(add->menu()->findChildren<QMenu*>());
        for (const std::string& name : shown->choices.listed["inputs"]) {
            QMenu* columns = add->menu()->addMenu(withoutMnemonic(inputText(name, shown->choices)));
            QObject::connect(columns, &QMenu::aboutToShow, list, [=] {
                columns->clear();
                for (const std::string& column : shown->choices.variables) {
                    columns->addAction(withoutMnemonic(qs(column)), list, [=] { list->change({}, name, column); });
                }
            });
        }
    });
    return {list, [=](const FormChoices& choices, const OptionValues& values) {
                *shown = {choices, values};
                // The model may be gone by the time that the menu opens.
                shown->choices.model = nullptr;
                shown->choices.listed["inputs"] = namesThatTakeColumns(choices.model, isForTags);
                shown->choices.listed["states"] =
                    choices.model != nullptr && !isForTags ? namesOf(choices.model->states()) : NameList();
                add->setEnabled((isForTags || values.contains("data")) && !choices.variables.empty());
                list->present(optionOr<NamedTexts>(values, spec.name), choices.quantities,
                              [&](const std::string& name, const std::string& column) {
                                  auto* box = new NameBox((isForTags ? qs(spec.name) + " " : "input ") + qs(name));
                                  box->present(choices.quantities, column);
                                  QObject::connect(
                                      box, &NameBox::chosen, list,
                                      [list, name](const std::string& chosen) { list->change(name, name, chosen); });
                                  return labelledRow(inputText(name, shown->choices), box);
                              });
            }};
}

Field makeTypedTableField(const OptionSpec& spec, const FieldEdit& edit) {
    QToolButton* add = menuButton(QObject::tr("Add"), translated(spec.help), "add to " + qs(spec.name));
    auto* list = new EntryList(add, [spec, edit](const std::optional<OptionValue>& texts) {
        edit(typedTable(std::get<NamedTexts>(*texts), spec.type));
    });
    const auto offers = std::make_shared<NameList>();
    const auto model = std::make_shared<std::shared_ptr<const Model>>();
    const auto inUse = std::make_shared<NamedTexts>();

    QObject::connect(add->menu(), &QMenu::aboutToShow, list, [=] {
        add->menu()->clear();
        for (const std::string& key : *offers) {
            add->menu()->addAction(withoutMnemonic(qs(key)), list, [=] {
                list->change({}, key, inUse->contains(key) ? inUse->at(key) : firstTextFor(spec, model->get(), key));
                // Once the menu has given the focus back, so that what is typed next goes into the new row.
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
            const std::optional<OptionValue> value = typedTable({{key, typed.toStdString()}}, spec.type);
            const std::string fault =
                value ? faultOfValue(spec, *value) : inQuotes(spec.name) + " must be " + describeType(spec);
            if (fault.empty()) {
                list->change(key, key, typed.trimmed().toStdString());
            }
            return qs(fault);
        });
        editor->setObjectName(qs(spec.name + " " + key));
        editor->setToolTip(plainToolTip(qs(text)));
        editor->showText(qs(text));
        return labelledRow(qs(key), editor);
    };
    return {list, [=](const FormChoices& choices, const OptionValues& values) {
                const NamedTexts entries =
                    values.contains(spec.name) ? textsOfTable(values.at(spec.name)) : NamedTexts();
                *offers = keysFor(spec, choices, values);
                *inUse =
                    choices.detected.contains(spec.name) ? textsOfTable(choices.detected.at(spec.name)) : NamedTexts();
                *model = choices.model == nullptr ? nullptr : choices.model->shared_from_this();
                std::erase_if(*offers, [&entries](const std::string& key) { return entries.contains(key); });
                add->setEnabled(!offers->empty());
                list->present(entries, {}, makeRow);
            }};
}

} // namespace retort
