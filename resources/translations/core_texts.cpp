// Prints the fixed texts of the core that the interface passes through translated(), as C++ for lupdate. The titles of
// figures and the labels of actions are known only to results, so it runs the bundled projects.

#include "analyses/api/catalogue.h"
#include "analyses/api/figure_options.h"
#include "analyses/model_page/model_page.h"
#include "model/language/builtins.h"
#include "project/project_files.h"
#include "project/project_run.h"
#include "support/text.h"

#include <filesystem>
#include <iomanip>
#include <iostream>
#include <set>

namespace retort {
namespace {

using TextSet = std::set<std::string>;

void addOptions(TextSet& texts, const OptionSpecs& specs) {
    for (const OptionSpec& spec : specs) {
        texts.insert({spec.label, spec.help, spec.automatic, describeType(spec)});
        if (spec.type == item::choice) {
            texts.insert(spec.words.begin(), spec.words.end());
        }
    }
}

void addProject(TextSet& texts, const std::string& path) {
    const Project project = loadProject(path);
    texts.insert({project.title, project.description});
    Performer performer;
    performAll(project, path, project.analyses, performer, {}, [&texts](const AnalysisEntry&, const Result& result) {
        for (const Figure& figure : result.figures) {
            texts.insert(figure.title);
        }
        for (const Action& action : result.actions) {
            texts.insert(action.label);
        }
    });
}

TextSet coreTexts(const std::filesystem::path& projects) {
    TextSet texts{"Option", "Label", "Type", "Default", "Meaning", "required"};
    for (const AnalysisKind& kind : catalogue()) {
        texts.insert({kind.title, kind.help, menuPlaceOf(kind).family});
        addOptions(texts, kind.options);
    }
    for (const auto& specs : {modelPageOptions(), importOptions(), resultOptions(), combiningOptions(),
                              preparationOptions(), figureOptions(), panelOptions(), seriesOptions(), noteOptions()}) {
        addOptions(texts, specs);
    }
    addOptions(texts, {modelTimeUnitOption()});
    for (const char* signal : {"step", "pulse", "ramp", "sine", "random_steps"}) {
        for (const std::string& argument : builtins().at(indexOfName(builtins(), signal)).arguments) {
            texts.insert(capitalised(argument));
        }
    }
    for (const std::filesystem::directory_entry& folder : std::filesystem::directory_iterator(projects)) {
        if (folder.is_directory()) {
            addProject(texts, folder.path() / "project.retort");
        }
    }
    texts.erase("");
    return texts;
}

} // namespace
} // namespace retort

int main(int argc, char** argv) {
    try {
        for (const std::string& text : retort::coreTexts(argc > 1 ? argv[1] : "projects")) {
            std::cout << "QT_TRANSLATE_NOOP(\"Core\", " << std::quoted(text) << ");\n";
        }
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
    return 0;
}
