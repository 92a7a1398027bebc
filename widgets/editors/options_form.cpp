#include "editors/options_form.h"

#include "analyses/shared_parts.h"
#include "common/language.h"
#include "common/qt_text.h"
#include "editors/name_choosers.h"
#include "editors/number_edit.h"
#include "editors/table_fields.h"
#include "editors/typed_values.h"
#include "editors/value_slider.h"
#include "support/text.h"

#include <QCheckBox>
#include <QFormLayout>
#include <QLabel>

namespace retort {
namespace {

constexpr int longestToolTip = 1000;

QString helpOf(const OptionSpec& spec) {
    if (spec.type == OptionType::Correlations) {
        return qs(spec.name) + ": " + translated(spec.help) + OptionsForm::tr(" Write them as a, b, 0.2; c, d, 0.4.");
    }
    return qs(spec.name) + ": " + translated(spec.help) +

           (spec.type == OptionType::TextList ? OptionsForm::tr(" Put ; between them.") : QString());
}

NameList choicesFor(OptionType type, const Model* model, const OptionValues& values) {
    if (model == nullptr) {
        return {};
    }
    NameList names = type == OptionType::Parameter ? namesOf(model->parameters()) : namesOf(model->outputs());
    for (const auto& [parameter, expression] : optionOr<NamedTexts>(values, "signals")) {
        names.push_back(parameter);
    }
    return names;
}

NameList shownNames(const Model* model, const OptionValues& values, const std::string& option) {
    auto names = optionOr<NameList>(values, option);
    if (names.empty() && model != nullptr) {
        for (const int output : shownOutputs(*model, {})) {
            names.push_back(model->outputs()[output].name);
        }
        for (const auto& [parameter, expression] : optionOr<NamedTexts>(values, "signals")) {
            names.push_back(parameter);
        }
    }
    return names;
}

} // namespace

OptionsForm::OptionsForm(const std::vector<OptionSpec>& specs, QWidget* parent) : QWidget(parent) {
    auto* form = new QFormLayout(this);
    form->setContentsMargins(0, 0, 0, 0);
    form->setVerticalSpacing(3);
    QToolButton* more = flatButton(tr("More options"), tr("Show the options that are rarely needed"), "moreOptions");
    more->setCheckable(true);
    more->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    more->setArrowType(Qt::RightArrow);
    more->setIconSize({9, 9});
    connect(more, &QToolButton::toggled, more,
            [more](bool isOpen) { more->setArrowType(isOpen ? Qt::DownArrow : Qt::RightArrow); });
    connect(more, &QToolButton::toggled, this, [this](bool isOpen) {
        showsRare_ = isOpen;
        showRows();
    });
    for (const bool rare : {false, true}) {
        for (const OptionSpec& spec : specs) {
            QWidget* field = spec.isRare == rare ? makeField(spec) : nullptr;
            if (field == nullptr) {
                continue;
            }
            field->setObjectName("option " + qs(spec.name));
            field->setToolTip(plainToolTip(helpOf(spec)));
            form->addRow(translated(spec.label.empty() ? spec.name : spec.label), field);
            form->labelForField(field)->setToolTip(field->toolTip());
            rows_.push_back({spec, field});
        }
        if (!rare) {
            form->addRow(more);
            form->setRowVisible(more, std::ranges::any_of(specs, &OptionSpec::isRare));
        }
    }
    showRows();
}

void OptionsForm::present(const FormChoices& choices, const OptionValues& values) {
    for (const Presenter& presenter : presenters_) {
        presenter(choices, values);
    }
    for (Row& row : rows_) {
        row.applies = row.spec.applies ? row.spec.applies(values) : row.applies;
    }
    showRows();
}

void OptionsForm::setOptionVisible(const std::string& option, bool isVisible) {
    std::ranges::find_if(rows_, [&option](const Row& row) { return row.spec.name == option; })->applies = isVisible;
    showRows();
}

void OptionsForm::showRows() {
    for (Row& row : rows_) {
        const bool isVisible = row.applies && (showsRare_ || !row.spec.isRare);
        if (std::exchange(row.isVisible, isVisible) != isVisible) {
            static_cast<QFormLayout*>(layout())->setRowVisible(row.field, isVisible);
        }
    }
}

QWidget* OptionsForm::makeField(const OptionSpec& spec) {
    const auto edit = [this, name = spec.name](const auto& value) { emit optionEdited(name, OptionValue(value)); };
    const FieldEdit editOrReset = [this, name = spec.name](const std::optional<OptionValue>& value) {
        emit optionEdited(name, value);
    };
    switch (spec.type) {
    case OptionType::Values:
    case OptionType::Signals: return nullptr;
    case OptionType::Flag: {
        auto* box = new QCheckBox;
        connect(box, &QCheckBox::clicked, this, [edit](bool isTicked) { edit(isTicked); });
        presenters_.emplace_back([box, spec](const FormChoices&, const OptionValues& values) {
            box->setChecked(optionOr(values, spec.name, std::get<bool>(spec.fallback.value_or(false))));
        });
        return box;
    }
    case OptionType::Parameter:
    case OptionType::Output: {
        auto* box = new NameBox(qs(spec.name));
        connect(box, &NameBox::chosen, this, [edit](const std::string& name) { edit(name); });
        presenters_.emplace_back([box, spec](const FormChoices& choices, const OptionValues& values) {
            box->present(choicesFor(spec.type, choices.model, values), optionOr<std::string>(values, spec.name));
        });
        return box;
    }
    case OptionType::Outputs: {
        if (spec.name != "show") {
            return adopt(makeTickField(spec, editOrReset));
        }
        auto* button = new NamesButton(qs(spec.name));
        button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
        connect(button, &NamesButton::chosen, this, [edit](const NameList& names) { edit(names); });
        presenters_.emplace_back([button, spec](const FormChoices& choices, const OptionValues& values) {
            const auto chosen =
                values.contains(spec.name) ? NameList() : optionOr<NameList>(choices.detected, spec.name);
            const bool isOwn = !chosen.empty() && !values.contains("data");
            button->present(choicesFor(spec.type, choices.model, values),
                            isOwn ? chosen : shownNames(choices.model, values, spec.name));
        });
        return button;
    }
    case OptionType::ParameterPair: return makePairField(spec);
    case OptionType::Handle:
    case OptionType::Choice:
    case OptionType::Listed:
    case OptionType::Data:
    case OptionType::Column:
        return adopt(makeChoiceField(spec, editOrReset, [this, name = spec.name] { emit importWanted(name); }));
    case OptionType::Limits:
    case OptionType::NamedNumbers:
    case OptionType::OutputFormulas:
    case OptionType::OutputSequences:
    case OptionType::InputRanges:
    case OptionType::ParameterNumbers:
    case OptionType::OutputNumbers:
    case OptionType::ModelFormulas:
    case OptionType::Units:
    case OptionType::Lists: return adopt(makeTypedTableField(spec, editOrReset));
    case OptionType::Handles:
    case OptionType::InputNames:
    case OptionType::Candidates:
    case OptionType::Meters:
    case OptionType::DataList:
    case OptionType::Columns: return adopt(makeTickField(spec, editOrReset));
    case OptionType::Formulas: return adopt(makeFormulaField(spec, editOrReset));
    case OptionType::Tags:
    case OptionType::Inputs: return adopt(makeInputField(spec, editOrReset));
    default: return spec.hasSlider ? makeSliderField(spec) : makeTextField(spec);
    }
}

QWidget* OptionsForm::adopt(Field field) {
    presenters_.push_back(std::move(field.present));
    return field.widget;
}

QWidget* OptionsForm::makePairField(const OptionSpec& spec) {
    auto* field = new QWidget;
    auto* layout = new QHBoxLayout(field);
    layout->setContentsMargins(0, 0, 0, 0);
    const auto pair = std::make_shared<NameList>();
    for (const int place : {0, 1}) {
        auto* box = new NameBox(qs(spec.name) + " " + QString::number(place + 1));
        layout->addWidget(box);
        connect(box, &NameBox::chosen, this, [this, pair, place, option = spec.name](const std::string& name) {
            // Choosing the other one's name swaps the two.
            NameList names = *pair;
            names[1 - place] = names[1 - place] == name ? names[place] : names[1 - place];
            names[place] = name;
            emit optionEdited(option, OptionValue(names));
        });
        presenters_.emplace_back(
            [box, pair, place, option = spec.name](const FormChoices& choices, const OptionValues& values) {
                *pair = optionOr(values, option, NameList(2));
                box->present(choicesFor(OptionType::Parameter, choices.model, values), pair->at(place));
            });
    }
    return field;
}

QWidget* OptionsForm::makeSliderField(const OptionSpec& spec) {
    auto* field = new QWidget;
    auto* slider = new ValueSlider;
    QWidget* entry = makeTextField(spec);
    slider->setObjectName("slider " + qs(spec.name));
    entry->setObjectName("entry " + qs(spec.name));
    entry->setFixedWidth(84);
    auto* layout = new QHBoxLayout(field);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(slider, 1);
    layout->addWidget(entry);
    connect(slider, &ValueSlider::moved, this,
            [this, name = spec.name](double value) { emit optionEdited(name, OptionValue(value)); });
    // The range stays as it is until the value reaches one of its ends.
    presenters_.emplace_back([slider, spec, range = Range{0, 0}](const FormChoices& choices,
                                                                 const OptionValues& values) mutable {
        const double value = optionOr(
            values, spec.name, optionOr(choices.detected, spec.name, std::get<double>(spec.fallback.value_or(0.0))));
        if (value != 0 && !slider->isSliderDown() && !(range.low < value && value < range.high)) {
            range =
                spec.limits.low < 0 ? Range{-4 * std::abs(value), 4 * std::abs(value)} : Range{value / 20, 20 * value};
            range = {std::max(range.low, spec.limits.low), std::min(range.high, spec.limits.high)};
        }
        slider->setEnabled(range.width() > 0);
        slider->present(range.width() > 0 ? range : Range{0, 1}, value);
    });
    return field;
}

QWidget* OptionsForm::makeTextField(const OptionSpec& spec) {
    auto* field = new CheckedEdit([this, spec](const QString& text) {
        const bool isLeftOut = text.trimmed().isEmpty() && !spec.isRequired();
        const std::optional<OptionValue> value = isLeftOut ? std::nullopt : typedValue(text, spec.type);
        if (!isLeftOut && !value) {
            return tr("Enter %1").arg(translated(describeType(spec)));
        }
        const std::string fault = value ? faultOfValue(spec, *value) : "";
        if (fault.empty()) {
            emit optionEdited(spec.name, value);
        }
        return qs(fault);
    });
    // A shorter limit would cut a long list of rows in silence.
    field->setMaxLength(std::numeric_limits<int>::max());
    presenters_.emplace_back([field, spec](const FormChoices& choices, const OptionValues& values) {
        const QString usual = spec.fallback ? textOf(*spec.fallback, spec.type) : translated(spec.automatic);
        field->setPlaceholderText(choices.detected.contains(spec.name)
                                      ? choices.detectedText(textOf(choices.detected.at(spec.name), spec.type))
                                      : usual);
        field->showText(values.contains(spec.name) ? textOf(values.at(spec.name), spec.type) : QString());
        if (spec.type == OptionType::TextList) {
            field->setToolTip(
                plainToolTip(helpOf(spec) + "\n" + field->text().left(longestToolTip).replace("; ", "\n")));
        }
    });
    return field;
}

} // namespace retort
