#include "app/project_edits.h"

#include "panels/panel_parts.h"
#include "project/project_files.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr std::string_view starterModel = R"(# A culture in a stirred tank, with chosen values.
# Change anything: the plots follow as you type.
param D = 0.3 "1/h" in [0.02, 0.8]  # dilution rate
param Sf = 4 "g/L" in [1, 10]       # feed

state X = 0.2 "g/L" in [0, 6]       # biomass
state S = 1 "g/L" in [0, 12]        # substrate

let mu = 0.9*S/(0.4 + S + S^2/3)    # growth rate

X' = (mu - D)*X
S' = D*(Sf - S) - 2*mu*X
)";

NameList namesOfKind(const Project& project, ItemId::Kind kind) {
    return kind == ItemId::Kind::Model ? namesOf(project.models) : namesOf(project.analyses);
}

ItemId unusedId(const Project& project, ItemId::Kind kind, const std::string& stem) {
    ItemId id{kind, stem};
    for (int number = 2; contains(project, id); ++number) {
        id.name = stem + "-" + std::to_string(number);
    }
    return id;
}

ItemId addModelLike(Project& project, ModelEntry model, const std::string& path) {
    ItemId id = unusedId(project, ItemId::Kind::Model, model.name);
    model.name = id.name;
    model.file = unusedModelFile(project, path, id.name);
    model.importNotes.clear();
    project.models.push_back(std::move(model));
    return id;
}

ItemId addAnalysisLike(Project& project, AnalysisEntry analysis) {
    ItemId id = unusedId(project, ItemId::Kind::Analysis, analysis.name);
    analysis.name = id.name;
    project.analyses.push_back(std::move(analysis));
    return id;
}

} // namespace

bool contains(const Project& project, const ItemId& item) {
    return std::ranges::count(namesOfKind(project, item.kind), item.name) > 0;
}

ItemId firstItem(const Project& project) {
    return {ItemId::Kind::Model, project.models.empty() ? "" : project.models.front().name};
}

ItemId addModel(Project& project, const std::string& path) {
    return addModelLike(project, {.name = "model", .text = std::string(starterModel)}, path);
}

ItemId addAnalysis(Project& project, const AnalysisKind& kind, const std::string& model, const OptionValues& desk) {
    AnalysisEntry analysis{.name = kind.name, .kind = kind.name, .model = model};
    for (const auto& [name, value] : desk) {
        if (indexOfName(kind.options, name) >= 0 && name != "show") {
            analysis.options = withOption(std::move(analysis.options), name, value);
        }
    }
    if (indexOfName(kind.options, "parameters") >= 0 && desk.contains("parameter") && desk.contains("map_parameter")) {
        analysis.options["parameters"] =
            NameList{optionOr<std::string>(desk, "parameter"), optionOr<std::string>(desk, "map_parameter")};
    }
    return addAnalysisLike(project, std::move(analysis));
}

ItemId duplicate(Project& project, const ItemId& item, const std::string& path) {
    if (item.kind == ItemId::Kind::Model) {
        return addModelLike(project, project.models.at(indexOfName(project.models, item.name)), path);
    }
    return addAnalysisLike(project, project.analyses.at(indexOfName(project.analyses, item.name)));
}

std::string faultOfNewName(const Project& project, const ItemId& item, const std::string& name) {
    const bool isTaken = name != item.name && contains(project, {item.kind, name});
    return isTaken ? "the name " + inQuotes(name) + " is in use" : faultOfName(name);
}

void rename(Project& project, const ItemId& item, const std::string& name) {
    if (item.kind == ItemId::Kind::Analysis) {
        project.analyses.at(indexOfName(project.analyses, item.name)).name = name;
        return;
    }
    project.models.at(indexOfName(project.models, item.name)).name = name;
    for (AnalysisEntry& analysis : project.analyses) {
        analysis.model = analysis.model == item.name ? name : analysis.model;
    }
}

void remove(Project& project, const ItemId& item) {
    const bool isModel = item.kind == ItemId::Kind::Model;
    std::erase_if(project.models, [&](const ModelEntry& model) { return isModel && model.name == item.name; });
    std::erase_if(project.analyses, [&](const AnalysisEntry& analysis) {
        return (isModel ? analysis.model : analysis.name) == item.name;
    });
}

void setModelText(Project& project, const std::string& model, const std::string& text, const std::string& path) {
    const std::string file = project.models.at(indexOfName(project.models, model)).file;
    const std::string kept =
        isXppautFile(file) ? unusedModelFile(project, path, file.substr(0, file.rfind('.'))) : file;
    for (ModelEntry& entry : project.models) {
        if (entry.file == file) {
            entry.text = text;
            entry.file = kept;
            entry.importNotes.clear();
        }
    }
}

} // namespace retort
