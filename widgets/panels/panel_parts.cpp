#include "panels/panel_parts.h"

#include "analyses/data_desk.h"
#include "common/qt_text.h"
#include "support/text.h"

#include <QLabel>
#include <QScrollArea>
#include <QSplitter>
#include <QVBoxLayout>

namespace retort {

std::string modelKey(const std::string& name) {
    return "model " + name;
}

std::string dataKey(const std::string& name) {
    return "data " + name;
}

std::string analysisKey(const std::string& name) {
    return "analysis " + name;
}

Task modelTask(const ModelEntry& model) {
    return {&deskModelKind(), model.fileInMessages(), model.text};
}

Task modelTask(const Task& task) {
    return {.kind = &deskModelKind(), .modelFile = task.modelFile, .modelText = task.modelText, .design = task.design};
}

std::string modelNameOf(const Project& project, const AnalysisEntry& analysis) {
    return (designOf(project, analysis) == nullptr ? "" : "/") + analysis.model;
}

Task dataTask(const Project& project, const DataEntry& data) {
    return taskOn(taskOf(project, data), dataLoadKind());
}

const DeskModel* compiledModel(const TaskRunner& runner, const std::string& name) {
    return detailOf<DeskModel>(runner.outcome(modelKey(name)).result);
}

std::shared_ptr<const Dataset> loadedData(const TaskRunner& runner, const std::string& name) {
    const auto* data = detailOf<SharedData>(runner.outcome(dataKey(name)).result);
    return data == nullptr ? nullptr : *data;
}

QLabel* summaryLabel() {
    QLabel* label = wrappingLabel();
    label->setObjectName("summary");
    label->setMargin(6);
    label->setAlignment(Qt::AlignTop);
    label->setMinimumHeight(2 * label->fontMetrics().lineSpacing() + 12);
    return label;
}

QString headlineOf(const Outcome& outcome, const QString& beforeError, const QString& whileRunning) {
    if (!outcome.errors.empty()) {
        return beforeError + qs(outcome.errors.front().message);
    }
    if (outcome.result && outcome.result->failure) {
        return qs(capitalised(outcome.result->failure->message) + ".");
    }
    const QString summary = outcome.result ? qs(outcome.result->summary) : QString();
    return summary.isEmpty() && outcome.isRunning ? whileRunning : summary;
}

QString bulleted(const std::vector<std::string>& sentences) {
    return sentences.empty() ? QString() : "•  " + qs(joined(sentences, "\n•  "));
}

QGridLayout* gridBelowSummary(QWidget& centre, QLabel* summary, QWidget* button) {
    auto* grid = new QGridLayout(&centre);
    grid->setContentsMargins(0, 0, 0, 0);
    grid->setSpacing(0);
    grid->addWidget(summary, 0, 0);
    grid->addWidget(button, 0, 1);
    grid->setRowStretch(1, 1);
    grid->setColumnStretch(0, 1);
    return grid;
}

void layOutWithSidebar(QWidget& panel, QWidget* centre, QWidget* sidebar) {
    auto* splitter = new QSplitter;
    splitter->addWidget(centre);
    splitter->addWidget(sidebar);
    splitter->setSizes({10'000, sidebarWidth});
    splitter->setStretchFactor(0, 1);
    auto* layout = new QVBoxLayout(&panel);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(splitter);
}

bool warnsOfFaultyValue(const std::vector<OptionSpec>& specs, const OptionValues& values, QWidget* parent) {
    return std::ranges::any_of(specs, [&](const OptionSpec& spec) {
        const std::string fault = values.contains(spec.name) ? faultOfValue(spec, values.at(spec.name)) : "";
        if (!fault.empty()) {
            showPlainWarning(parent, QObject::tr("Nothing was changed."), qs(fault + "."));
        }
        return !fault.empty();
    });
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
    if (value && !isEmptyTable(*value) && *value != OptionValue(NameList())) {
        options[name] = *value;
    }
    return options;
}

namespace {

/// Takes out what an estimator's options say of a method, readings, sensors or parameters that the edit has done away
/// with.
void dropStaleEstimation(OptionValues& changed, const OptionValues& before, const std::string& edited) {
    if (edited == "data") {
        for (const char* option : changed.contains("data")
                                      ? std::array{"until", "every", "plant", "plant_noise", "periods"}
                                      : std::array{"lab", "reported", "columns", "truth", "stamped"}) {
            changed.erase(option);
        }
    }
    if (edited == "method" && changed != before) {
        changed.erase("poles");
        changed.erase("speed");
    }
    if (edited != "measured" && edited != "estimate") {
        return;
    }
    const auto now = optionOr<NameList>(changed, edited);
    const auto isDropped = [&now, old = optionOr<NameList>(before, edited)](const auto& entry) {
        return std::ranges::count(old, entry.first) > std::ranges::count(now, entry.first);
    };
    const auto prune = [&]<class Entries>(const std::string& option, Entries entries) {
        std::erase_if(entries, isDropped);
        changed = withOption(std::move(changed), option, entries);
    };
    for (const char* option : edited == "measured" ? std::array{"measurement_noise", "delays", "periods"}
                                                   : std::array{"process_noise", "initial_variance", "plant_noise"}) {
        prune(option, optionOr<NamedValues>(changed, option));
    }
    const std::string columns = edited == "measured" ? "columns" : "truth";
    prune(columns, optionOr<NamedTexts>(changed, columns));
}

} // namespace

OptionValues withDependentOption(const OptionValues& options, const std::string& name,
                                 const std::optional<OptionValue>& value) {
    static const std::map<std::string, NameList> dependents{
        {"parameter", {"range", "at"}},
        {"parameters", {"ranges"}},
        {"data", {"exclude_rows", "exclude_times", "explain", "colour", "time"}},
        {"measurements", {"readings", "rows", "between", "row", "tags"}},
        {"lab", {"reported"}},
        {"rows", {"row"}},
        {"between", {"row"}},
        {"monitor", {"explain"}},
        {"manipulated", {"feedback_on"}},
        {"y", {"response"}},
        {"propose", {"auxiliary", "parents", "add_links", "remove_links"}}};
    OptionValues changed = withOption(options, name, value);
    for (const std::string& dependent :
         dependents.contains(name) && changed != options ? dependents.at(name) : NameList()) {
        changed.erase(dependent);
    }
    if (name == "data" && !value) {
        changed.erase("inputs");
    }
    if (name == "data" && value) {
        changed.erase("ranges");
    }
    if (changed.contains("measured") && std::holds_alternative<NameList>(changed.at("measured"))) {
        dropStaleEstimation(changed, options, name);
    }
    if (name == "y" && changed.contains("x")) {
        std::erase_if(std::get<NameList>(changed["x"]),
                      [responses = optionOr<NameList>(changed, "y")](const std::string& column) {
                          return std::ranges::count(responses, column) > 0;
                      });
    }
    return changed;
}

} // namespace retort
