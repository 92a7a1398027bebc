#include "app/analysis_start.h"

#include "analyses/catalogue.h"
#include "app/project_edits.h"
#include "common/language.h"
#include "editors/tick_dialog.h"
#include "panels/panel_parts.h"
#include "support/text.h"

namespace retort {
namespace {

bool startsWithData(const OptionSpec& spec) {
    return spec.type == OptionType::Data && (spec.isRequired() || spec.name == "measurements");
}

/// Empty if a new analysis can start without the option.
NameList namesToAskFrom(const OptionSpec& spec, const Model* model, const Dataset* data) {
    if (!spec.isRequired()) {
        return {};
    }
    if (spec.type == OptionType::Columns && data != nullptr) {
        return data->variableNames();
    }
    if (spec.type == OptionType::InputNames && model != nullptr) {
        return model->inputNames();
    }
    return spec.type == OptionType::Outputs && spec.name == "measured" && model != nullptr ? namesOf(model->outputs())
                                                                                           : NameList();
}

} // namespace

bool AnalysisStart::canAdd(const AnalysisKind& kind) const {
    const bool needsData = std::ranges::any_of(
        kind.options, [](const OptionSpec& spec) { return spec.type == OptionType::Data && spec.isRequired(); });
    return !(kind.model == ModelUse::Required && modelFor(kind).empty()) && !(needsData && currentData().empty());
}

std::string AnalysisStart::modelFor(const AnalysisKind& kind) const {
    const NameList offered = kind.model == ModelUse::None ? NameList() : modelsFor(project_, {.kind = kind.name});
    NameList wishes{current_.kind == ItemId::Kind::Data || current_.kind == ItemId::Kind::Figure ? "" : current_.name};
    if (current_.kind == ItemId::Kind::Analysis) {
        const std::string& own = project_.analyses.at(indexOfName(project_.analyses, current_.name)).model;
        wishes.insert(kind.close && !kind.needsSchedule ? wishes.begin() : wishes.end(), own);
    }
    const auto wish = std::ranges::find_first_of(wishes, offered);
    if (wish != wishes.end()) {
        return *wish;
    }
    return offered.empty() ? "" : offered.front();
}

std::string AnalysisStart::currentData() const {
    std::string name = current_.kind == ItemId::Kind::Data ? current_.name : "";
    if (current_.kind == ItemId::Kind::Analysis) {
        name =
            optionOr<std::string>(project_.analyses.at(indexOfName(project_.analyses, current_.name)).options, "data");
    }
    return name.empty() && !project_.data.empty() ? project_.data.front().name : name;
}

/// Names that the kind cannot do without, such as responses, are asked for at once. False if the user declines.
bool AnalysisStart::addRequiredOptions(const AnalysisKind& kind, const Model* model, OptionValues& start,
                                       QWidget& window) const {
    const std::shared_ptr<const Dataset> loaded = loadedData(runner_, currentData());
    NameList unused = namesOf(project_.data);
    std::ranges::stable_partition(unused, [this](const std::string& name) { return name != currentData(); });
    for (const OptionSpec& spec : kind.options) {
        if (startsWithData(spec) && !unused.empty()) {
            // The data that is shown is taken for the plant's.
            start[spec.name] = spec.name == "model_data" ? unused.front() : unused.back();
        } else if (const NameList names = namesToAskFrom(spec, model, loaded.get()); !names.empty()) {
            TickDialog dialog(translated(spec.help), names, {}, {1, infinity}, &window);
            if (dialog.exec() != QDialog::Accepted) {
                return false;
            }
            start[spec.name] = dialog.ticked();
        }
    }
    if (current_.kind == ItemId::Kind::Data && kind.optionalData != OptionalData::None) {
        start["data"] = current_.name;
    }
    if (start.contains("data") && model != nullptr && indexOfName(kind.options, "inputs") >= 0) {
        // A time that merely suits the desk would scale every rate constant wrongly, and unseen.
        const bool hasOwnTimes = kind.optionalData == OptionalData::Log ||
                                 (kind.optionalData == OptionalData::None && loaded && loaded->find("t"));
        start = withOption(start, "until",
                           hasOwnTimes ? std::nullopt : measuringTime(project_, optionOr<std::string>(start, "data")));
        start = loaded ? withInputsByName(start, *model, *loaded) : start;
    }
    return true;
}

std::optional<OptionValues> AnalysisStart::askOptions(const AnalysisKind& kind, QWidget& window) const {
    const std::string name = modelFor(kind);
    const AnalysisEntry* design = designOf(project_, {.kind = kind.name, .model = name});
    const DeskModel* compiled = compiledModel(runner_, design == nullptr ? name : design->model);
    const std::shared_ptr<const Model> model = compiled == nullptr ? nullptr : compiled->model;
    OptionValues start;
    if (design != nullptr) {
        const std::shared_ptr<const Result>& result = runner_.outcome(analysisKey(name)).result;
        start = result ? result->closedLoop.value_or(ClosedLoop()).desk : start;
    } else if (kind.model == ModelUse::Required) {
        const OptionValues& saved = project_.models[indexOfName(project_.models, name)].desk;
        start = compiled == nullptr ? saved : completeDeskOptions(*compiled, saved);
    } else if (current_ == ItemId{ItemId::Kind::Model, name}) {
        const OptionValues& saved = project_.models[indexOfName(project_.models, name)].desk;
        start = withOption({}, "set", optionOr<NamedValues>(saved, "set"));
    }
    if (kind.close) {
        start.erase("until");
    }
    return addRequiredOptions(kind, model.get(), start, window) ? std::optional(start) : std::nullopt;
}

} // namespace retort
