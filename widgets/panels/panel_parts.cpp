#include "panels/panel_parts.h"

#include "support/text.h"

#include <QScrollArea>
#include <QVBoxLayout>

namespace retort {

std::string modelKey(const std::string& name) {
    return "model " + name;
}

std::string analysisKey(const std::string& name) {
    return "analysis " + name;
}

Task modelTask(const ModelEntry& model) {
    return {&deskModelKind(), model.fileInMessages(), model.text};
}

const DeskModel* compiledModel(const TaskRunner& runner, const std::string& name) {
    return detailOf<DeskModel>(runner.outcome(modelKey(name)).result);
}

QScrollArea* scrollingColumn(const std::vector<QWidget*>& widgets) {
    auto* column = new QWidget;
    auto* layout = new QVBoxLayout(column);
    layout->setContentsMargins(4, 2, 4, 4);
    for (QWidget* widget : widgets) {
        layout->addWidget(widget);
    }
    layout->addStretch();
    auto* area = new QScrollArea;
    area->setWidget(column);
    area->setWidgetResizable(true);
    area->setFrameShape(QFrame::NoFrame);
    area->setFocusPolicy(Qt::NoFocus);
    area->setMinimumWidth(sidebarWidth - 15);
    return area;
}

std::string changesText(const Model* model, const OptionValues& options) {
    std::vector<std::string> changes;
    for (const auto& [name, value] : optionOr<NamedValues>(options, "set")) {
        if (model != nullptr && indexOfName(model->parameters(), name) >= 0) {
            changes.push_back(quantityText(name, value, "", 5));
        }
    }
    return joined(changes, ", ");
}

std::vector<double> sliderValues(const Model* model, const OptionValues& options, const NameList& parameters) {
    const auto changed = optionOr<NamedValues>(options, "set");
    std::vector<double> values;
    for (const std::string& name : parameters) {
        const int index = model == nullptr ? -1 : indexOfName(model->parameters(), name);
        if (index < 0) {
            return {};
        }
        values.push_back(changed.contains(name) ? changed.at(name) : model->parameters()[index].value);
    }
    return values;
}

OptionValues withValues(const OptionValues& options, NamedValues values) {
    values.merge(optionOr<NamedValues>(options, "set"));
    return withOption(options, "set", values);
}

OptionValues withOption(OptionValues options, const std::string& name, const std::optional<OptionValue>& value) {
    options.erase(name);
    if (value && *value != OptionValue(NamedValues()) && *value != OptionValue(NamedTexts())) {
        options[name] = *value;
    }
    return options;
}

} // namespace retort
