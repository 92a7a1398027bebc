#include "editors/options_form.h"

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

/// Times are in the model's own unit, which the label does not repeat.
QString labelOf(const OptionSpec& spec) {
    const bool showsUnit = !spec.unit.empty() && spec.unit.find("time") == std::string::npos;
    return translated(spec.label.empty() ? spec.name : spec.label) + (showsUnit ? " (" + qs(spec.unit) + ")" : "");
}

QString helpOf(const OptionSpec& spec) {
    if (spec.type == listOf(item::correlation)) {
        return qs(spec.name) + ": " + translated(spec.help) + OptionsForm::tr(" Write them as a, b, 0.2; c, d, 0.4.");
    }
    return qs(spec.name) + ": " + translated(spec.help) +
           (spec.type == listOf(item::text) ? OptionsForm::tr(" Put ; between them.") : QString());
}

} // namespace

OptionsForm::OptionsForm(const OptionSpecs& specs, QWidget* parent) : QWidget(parent) {
    auto* form = new QFormLayout(this);
    // A long label takes a line of its own, and leaves the field its width.
    form->setRowWrapPolicy(QFormLayout::WrapLongRows);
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
        showsAdvanced_ = isOpen;
        showRows();
    });
    for (const OptionGroup group : {OptionGroup::Data, OptionGroup::Method, OptionGroup::Advanced}) {
        if (group == OptionGroup::Advanced) {
            form->addRow(more);
            form->setRowVisible(more, std::ranges::count(specs, group, &OptionSpec::group) > 0);
        }
        for (const OptionSpec& spec : specs) {
            if (spec.group != group || spec.control == OptionControl::None) {
                continue;
            }
            QWidget* field = makeField(spec);
            field->setObjectName("option " + qs(spec.name));
            field->setToolTip(plainToolTip(helpOf(spec)));
            form->addRow(labelOf(spec), field);
            form->labelForField(field)->setToolTip(field->toolTip());
            rows_.push_back({spec, field});
        }
    }
    showRows();
}

void OptionsForm::present(const OptionContext& context) {
    for (const Presenter& presenter : presenters_) {
        presenter(context);
    }
    for (Row& row : rows_) {
        row.applies = !row.spec.applies || row.spec.applies(context);
    }
    showRows();
}

void OptionsForm::showRows() {
    for (Row& row : rows_) {
        const bool isVisible = row.applies && (showsAdvanced_ || row.spec.group != OptionGroup::Advanced);
        if (std::exchange(row.isVisible, isVisible) != isVisible) {
            static_cast<QFormLayout*>(layout())->setRowVisible(row.field, isVisible);
        }
    }
}

QWidget* OptionsForm::makeField(const OptionSpec& spec) {
    const FieldEdit edit = [this, name = spec.name](const std::optional<OptionValue>& value) {
        emit optionEdited(name, value);
    };
    if (spec.type.keys == NameSource::NewColumns) {
        return adopt(makeFormulaField(spec, edit));
    }
    if (spec.type.isTable()) {
        return adopt(entryOf(spec.type) == item::numericColumn ? makeColumnTableField(spec, edit)
                                                               : makeTypedTableField(spec, edit));
    }
    if (spec.type == item::flag) {
        return makeFlagField(spec);
    }
    if (spec.type.item != OptionItem::Name) {
        return spec.control == OptionControl::Slider ? makeSliderField(spec) : makeTextField(spec);
    }
    switch (spec.type.shape) {
    case OptionShape::Pair: return makePairField(spec);
    case OptionShape::List:
        return spec.control == OptionControl::Menu ? makeMenuField(spec) : adopt(makeTickField(spec, edit));
    default: return adopt(makeChoiceField(spec, edit, [this, name = spec.name] { emit importWanted(name); }));
    }
}

QWidget* OptionsForm::makeFlagField(const OptionSpec& spec) {
    auto* box = new QCheckBox;
    connect(box, &QCheckBox::clicked, this,
            [this, name = spec.name](bool isTicked) { emit optionEdited(name, isTicked); });
    presenters_.emplace_back([box, spec](const OptionContext& context) {
        box->setChecked(optionOr(context.values, spec.name, std::get<bool>(spec.fallback.value_or(false))));
    });
    return box;
}

QWidget* OptionsForm::makeMenuField(const OptionSpec& spec) {
    auto* button = new NamesButton(qs(spec.name));
    button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    connect(button, &NamesButton::chosen, this,
            [this, name = spec.name](const NameList& names) { emit optionEdited(name, names); });
    presenters_.emplace_back([button, spec](const OptionContext& context) {
        button->present(namesOnOffer(spec, context), optionOr(context.values, spec.name, usualNames(spec, context)));
    });
    return button;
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
        presenters_.emplace_back([box, pair, place, spec](const OptionContext& context) {
            *pair = optionOr(context.values, spec.name, NameList(2));
            box->present(namesOnOffer(spec, context), pair->at(place));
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
    presenters_.emplace_back([slider, spec, range = Range{0, 0}](const OptionContext& context) mutable {
        const double value =
            optionOr(context.values, spec.name,
                     optionOr(context.chosen, spec.name, std::get<double>(spec.fallback.value_or(0.0))));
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
        const std::optional<Message> fault = value ? faultOfValue(spec, value) : std::nullopt;
        if (!fault) {
            emit optionEdited(spec.name, value);
        }
        return fault ? qs(fault->text) : QString();
    });
    // A shorter limit would cut a long list of rows in silence.
    field->setMaxLength(std::numeric_limits<int>::max());
    presenters_.emplace_back([field, spec](const OptionContext& context) {
        const QString usual = spec.fallback ? textOf(*spec.fallback, spec.type) : translated(spec.automatic);
        field->setPlaceholderText(context.chosen.contains(spec.name)
                                      ? chosenText(context, textOf(context.chosen.at(spec.name), spec.type))
                                      : usual);
        field->showText(context.values.contains(spec.name) ? textOf(context.values.at(spec.name), spec.type)
                                                           : QString());
        if (spec.type == listOf(item::text)) {
            field->setToolTip(
                plainToolTip(helpOf(spec) + "\n" + field->text().left(longestToolTip).replace("; ", "\n")));
        }
    });
    return field;
}

} // namespace retort
