#include "editors/data_fields.h"

#include "common/language.h"
#include "common/qt_text.h"
#include "editors/name_choosers.h"
#include "editors/tick_dialog.h"
#include "support/text.h"

#include <QPushButton>

namespace retort {
namespace {

constexpr int widestButtonText = 150;

std::string shownWord(const std::string& word) {
    return translated(word).replace('_', ' ').toStdString();
}

QString automaticText(const OptionSpec& spec, const OptionContext& context) {
    if (!context.chosen.contains(spec.name)) {
        return "(" + translated(spec.automatic) + ")";
    }
    const QString value = chosenText(context, qs(optionOr<std::string>(context.chosen, spec.name)));
    return context.model ? "(" + value + ")" : value;
}

NameList choiceEntries(const OptionSpec& spec, const OptionContext& context, NameList entries) {
    if (spec.type == item::choice) {
        std::ranges::transform(entries, entries.begin(), shownWord);
    }
    if (!spec.automatic.empty()) {
        entries.insert(entries.begin(), automaticText(spec, context).toStdString());
    }
    if (spec.type == item::data) {
        entries.push_back(QObject::tr("Import a file…").toStdString());
    }
    return entries;
}

} // namespace

QString chosenText(const OptionContext& context, const QString& value) {
    return context.model ? value : QObject::tr("%1 (detected)").arg(value);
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
    return {box, [=](const OptionContext& context) {
                *names = namesOnOffer(spec, context);
                const std::optional<OptionValue> value =
                    context.values.contains(spec.name) ? context.values.at(spec.name) : spec.fallback;
                const std::string current = value ? std::get<std::string>(*value) : "";
                if (value && std::ranges::count(*names, current) == 0) {
                    names->push_back(current);
                }
                const NameList entries = choiceEntries(spec, context, *names);
                box->present(entries, value || !hasAutomatic
                                          ? (spec.type == item::choice ? shownWord(current) : current)
                                          : entries.front());
            }};
}

Field makeTickField(const OptionSpec& spec, const FieldEdit& edit) {
    QPushButton* button = leftAlignedButton(qs(spec.name));
    const auto shown = std::make_shared<OptionContext>();
    QObject::connect(button, &QPushButton::clicked, button, [=] {
        const NameList usual = usualNames(spec, *shown);
        TickDialog dialog(translated(spec.help), namesOnOffer(spec, *shown), optionOr(shown->values, spec.name, usual),
                          {usual.empty() && !spec.isRequired() ? 0 : 1.0, spec.mostItems}, button->window());
        if (dialog.exec() == QDialog::Accepted) {
            const bool isUsual = dialog.ticked() == usual && !shown->chosen.contains(spec.name);
            edit(isUsual ? std::nullopt : std::optional<OptionValue>(dialog.ticked()));
        }
    });
    return {button, [=](const OptionContext& context) {
                *shown = context;
                const NameList names = optionOr(context.values, spec.name, usualNames(spec, *shown));
                const std::string ifNone = spec.isRequired() || spec.type.names == NameSource::Data
                                               ? QObject::tr("Choose…").toStdString()
                                               : "(" + translated(spec.automatic).toStdString() + ")…";
                const std::string all = joined(names, ", ");
                const bool fits =
                    names.size() == 1 || button->fontMetrics().horizontalAdvance(qs(all)) <= widestButtonText;
                const std::string text =
                    fits ? all
                         : (spec.type.names == NameSource::NumericColumns ? QObject::tr("%1 columns…")
                                                                          : QObject::tr("%1 names…"))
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
