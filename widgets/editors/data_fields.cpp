#include "editors/data_fields.h"

#include "analyses/shared_parts.h"
#include "common/language.h"
#include "common/qt_text.h"
#include "editors/name_choosers.h"
#include "editors/tick_dialog.h"
#include "support/text.h"

#include <QPushButton>

namespace retort {
namespace {

constexpr int widestButtonText = 150;

NameList namesOfModel(const Model& model, OptionType type) {
    switch (type) {
    case OptionType::Output:
    case OptionType::Outputs: return namesOf(model.outputs());
    case OptionType::Handle:
    case OptionType::Handles: return namesOf(model.parameters());
    default: return model.inputNames();
    }
}

NameList namesFor(const OptionSpec& spec, const FormChoices& choices, const OptionValues& values) {
    NameList names = spec.words;
    NameList more;
    if (!spec.among.empty()) {
        more = optionOr<NameList>(values, spec.among);
    } else if (spec.type == OptionType::Data || spec.type == OptionType::DataList) {
        more = choices.data;
    } else if (spec.type == OptionType::Column || spec.type == OptionType::Columns) {
        more = spec.type == OptionType::Column ? choices.columns : choices.quantities;
    } else if (spec.type == OptionType::Output || spec.type == OptionType::Outputs ||
               spec.type == OptionType::InputNames || spec.type == OptionType::Handle ||
               spec.type == OptionType::Handles) {
        more = choices.model == nullptr ? NameList() : namesOfModel(*choices.model, spec.type);
    } else if (choices.listed.contains(spec.name)) {
        more = choices.listed.at(spec.name);
    }
    std::ranges::copy_if(more, std::back_inserter(names),
                         [&spec](const std::string& name) { return std::ranges::count(spec.words, name) == 0; });
    return names;
}

std::string shownWord(const std::string& word) {
    return translated(word).replace('_', ' ').toStdString();
}

QString automaticText(const OptionSpec& spec, const FormChoices& choices) {
    if (!choices.detected.contains(spec.name)) {
        return "(" + translated(spec.automatic) + ")";
    }
    const QString value = choices.detectedText(qs(optionOr<std::string>(choices.detected, spec.name)));
    return choices.model != nullptr ? "(" + value + ")" : value;
}

/// What is ticked while the option is left out.
NameList usualTicks(const OptionSpec& spec, const Shown& shown) {
    if (spec.type != OptionType::Columns || spec.isRequired() || shown.values.contains("model_data")) {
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

NameList choiceEntries(const OptionSpec& spec, const FormChoices& choices, NameList entries) {
    if (spec.type == OptionType::Choice) {
        std::ranges::transform(entries, entries.begin(), shownWord);
    }
    if (!spec.automatic.empty()) {
        entries.insert(entries.begin(), automaticText(spec, choices).toStdString());
    }
    if (spec.type == OptionType::Data) {
        entries.push_back(QObject::tr("Import a file…").toStdString());
    }
    return entries;
}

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
                const NameList entries = choiceEntries(spec, choices, *names);
                box->present(entries, value || !hasAutomatic
                                          ? (spec.type == OptionType::Choice ? shownWord(current) : current)
                                          : entries.front());
            }};
}

Field makeTickField(const OptionSpec& spec, const FieldEdit& edit) {
    QPushButton* button = leftAlignedButton(qs(spec.name));
    const auto shown = std::make_shared<Shown>();
    const auto offered = std::make_shared<NameList>();
    QObject::connect(button, &QPushButton::clicked, button, [=] {
        const NameList usual = usualTicks(spec, *shown);
        TickDialog dialog(translated(spec.help), *offered, optionOr(shown->values, spec.name, usual),
                          {usual.empty() && !spec.isRequired() ? 0 : 1.0, spec.name == "show" ? mostPanels : infinity},
                          button->window());
        if (dialog.exec() == QDialog::Accepted) {
            const bool isUsual = dialog.ticked() == usual && !shown->choices.detected.contains(spec.name);
            edit(isUsual ? std::nullopt : std::optional<OptionValue>(dialog.ticked()));
        }
    });
    return {button, [=](const FormChoices& choices, const OptionValues& values) {
                *shown = {choices, values};
                *offered = namesFor(spec, choices, values);
                const NameList names = optionOr(values, spec.name, usualTicks(spec, *shown));
                const std::string ifNone = spec.isRequired() || spec.type == OptionType::DataList
                                               ? QObject::tr("Choose…").toStdString()
                                               : "(" + translated(spec.automatic).toStdString() + ")…";
                const std::string all = joined(names, ", ");
                const bool fits =
                    names.size() == 1 || button->fontMetrics().horizontalAdvance(qs(all)) <= widestButtonText;
                const std::string text =
                    fits ? all
                         : (spec.type == OptionType::Columns ? QObject::tr("%1 columns…") : QObject::tr("%1 names…"))
                               .arg(names.size())
                               .toStdString();
                setElidedText(*button, names.empty() ? ifNone : text);
            }};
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

} // namespace retort
