#include "editors/data_fields.h"

#include "analyses/shared_parts.h"
#include "common/qt_text.h"
#include "editors/formula_dialog.h"
#include "editors/name_choosers.h"
#include "editors/tick_dialog.h"
#include "support/text.h"

#include <QGridLayout>
#include <QLabel>
#include <QMenu>
#include <QPushButton>

namespace retort {
namespace {

constexpr int widestButtonText = 150;

/// What a field was last shown, for its buttons to act on.
struct Shown {
    FormChoices choices;
    OptionValues values;
};

NameList namesFor(const OptionSpec& spec, const FormChoices& choices, const OptionValues& values) {
    NameList names = spec.words;
    NameList more;
    if (!spec.among.empty()) {
        more = optionOr<NameList>(values, spec.among);
    } else if (spec.type == OptionType::Data || spec.type == OptionType::DataList) {
        more = choices.data;
    } else if (spec.type == OptionType::Column || spec.type == OptionType::Columns) {
        more = spec.type == OptionType::Column ? choices.columns : choices.quantities;
    } else if (choices.listed.contains(spec.name)) {
        more = choices.listed.at(spec.name);
    }
    std::ranges::copy_if(more, std::back_inserter(names),
                         [&spec](const std::string& name) { return std::ranges::count(spec.words, name) == 0; });
    return names;
}

QString automaticText(const OptionSpec& spec, const FormChoices& choices) {
    if (!choices.detected.contains(spec.name)) {
        return "(" + qs(spec.automatic) + ")";
    }
    return QObject::tr("%1 (detected)").arg(qs(optionOr<std::string>(choices.detected, spec.name)));
}

/// What is ticked while the option is left out.
NameList usualTicks(const OptionSpec& spec, const Shown& shown) {
    if (spec.type == OptionType::DataList || spec.isRequired()) {
        return {};
    }
    if (shown.choices.detected.contains(spec.name)) {
        return optionOr<NameList>(shown.choices.detected, spec.name);
    }
    NameList names = shown.choices.variables;
    const auto responses = optionOr<NameList>(shown.values, "y");
    std::erase_if(names, [&responses](const std::string& name) { return std::ranges::count(responses, name) > 0; });
    return names;
}

/// A state takes only its start from a column.
QString inputText(const std::string& name, const FormChoices& choices) {
    return qs(std::ranges::count(choices.listed.at("states"), name) > 0 ? name + "(0)" : name);
}

QPushButton* leftAlignedButton(const QString& objectName) {
    auto* button = new QPushButton;
    button->setObjectName(objectName);
    button->setAutoDefault(false);
    button->setStyleSheet("QPushButton { text-align: left; padding: 3px 6px }");
    button->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    return button;
}

void setElidedText(QPushButton& button, const std::string& text) {
    button.setText(withoutMnemonic(button.fontMetrics().elidedText(qs(text), Qt::ElideRight, widestButtonText)));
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
            QToolButton* remove = flatButton("×", tr("Remove"), "remove " + qs(key));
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

} // namespace

void FormChoices::setColumns(const Dataset* dataset) {
    if (dataset == nullptr) {
        return;
    }
    columns = dataset->columnNames();
    variables = dataset->variableNames();
    quantities = dataset->quantityNames();
}

Field makeChoiceField(const OptionSpec& spec, const FieldEdit& edit, const std::function<void()>& import) {
    auto* box = new NameBox(qs(spec.name));
    const bool hasAutomatic = !spec.automatic.empty();
    const auto names = std::make_shared<NameList>();
    QObject::connect(box, &QComboBox::activated, box, [=](int index) {
        const int position = index - (hasAutomatic ? 1 : 0);
        if (position == sizeOf(*names)) {
            import();
        } else {
            edit(position < 0 ? std::nullopt : std::optional<OptionValue>(names->at(position)));
        }
    });
    return {box, [=](const FormChoices& choices, const OptionValues& values) {
                *names = namesFor(spec, choices, values);
                const std::optional<OptionValue> value =
                    values.contains(spec.name) ? values.at(spec.name) : spec.fallback;
                const std::string current = value ? std::get<std::string>(*value) : "";
                if (value && std::ranges::count(*names, current) == 0) {
                    names->push_back(current);
                }
                NameList entries = *names;
                if (hasAutomatic) {
                    entries.insert(entries.begin(), automaticText(spec, choices).toStdString());
                }
                if (spec.type == OptionType::Data) {
                    entries.push_back(QObject::tr("Import a file…").toStdString());
                }
                box->present(entries, value || !hasAutomatic ? current : entries.front());
            }};
}

Field makeTickField(const OptionSpec& spec, const FieldEdit& edit) {
    QPushButton* button = leftAlignedButton(qs(spec.name));
    const auto shown = std::make_shared<Shown>();
    QObject::connect(button, &QPushButton::clicked, button, [=] {
        const NameList usual = usualTicks(spec, *shown);
        TickDialog dialog(qs(spec.help), namesFor(spec, shown->choices, shown->values),
                          optionOr(shown->values, spec.name, usual),
                          {spec.type == OptionType::DataList ? 0 : 1.0, spec.name == "show" ? mostPanels : infinity},
                          button->window());
        if (dialog.exec() == QDialog::Accepted) {
            const bool isUsual = dialog.ticked() == usual && !shown->choices.detected.contains(spec.name);
            edit(isUsual ? std::nullopt : std::optional<OptionValue>(dialog.ticked()));
        }
    });
    return {button, [=](const FormChoices& choices, const OptionValues& values) {
                *shown = {choices, values};
                const NameList names = optionOr(values, spec.name, usualTicks(spec, *shown));
                const std::string all = joined(names, ", ");
                const bool fits =
                    names.size() == 1 || button->fontMetrics().horizontalAdvance(qs(all)) <= widestButtonText;
                const std::string text =
                    fits ? all : counted(sizeOf(names), spec.type == OptionType::DataList ? "table" : "column") + "…";
                setElidedText(*button, names.empty() ? QObject::tr("Choose…").toStdString() : text);
            }};
}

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
    QToolButton* add = flatButton(QObject::tr("Add an input  "),
                                  QObject::tr("Let a column give a parameter, or a state's start"), "addInput");
    add->setAutoRaise(false);
    add->setMenu(new QMenu(add));
    add->menu()->setStyleSheet("QMenu { menu-scrollable: 1 }");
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
    return {
        list, [=](const FormChoices& choices, const OptionValues& values) {
            *shown = {choices, values};
            // The model may be gone by the time that the menu opens.
            shown->choices.model = nullptr;
            shown->choices.listed["inputs"] = choices.model != nullptr ? choices.model->inputNames() : NameList();
            shown->choices.listed["states"] = choices.model != nullptr ? namesOf(choices.model->states()) : NameList();
            add->setEnabled(values.contains("data") && !choices.variables.empty());
            list->present(
                optionOr<NamedTexts>(values, spec.name), choices.quantities,
                [&](const std::string& name, const std::string& column) {
                    auto* row = new QWidget;
                    auto* layout = new QHBoxLayout(row);
                    auto* box = new NameBox("input " + qs(name));
                    box->present(choices.quantities, column);
                    QObject::connect(box, &NameBox::chosen, list,
                                     [list, name](const std::string& chosen) { list->change(name, name, chosen); });
                    layout->setContentsMargins(0, 0, 0, 0);
                    layout->addWidget(plainLabel(
                        row->fontMetrics().elidedText(inputText(name, shown->choices), Qt::ElideMiddle, 70) + " ="));
                    layout->addWidget(box, 1);
                    return row;
                });
        }};
}

} // namespace retort
