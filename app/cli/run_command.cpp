#include "cli/run_command.h"

#include "project/job_pool.h"
#include "project/performer.h"
#include "project/project_files.h"
#include "project/result_files.h"
#include "project/text_file.h"
#include "support/parallel.h"
#include "support/text.h"

#include <future>
#include <ostream>

namespace retort {
namespace {

std::vector<AnalysisEntry> chosenAnalyses(const Project& project, const RunCommand& command) {
    for (const std::string& name : command.only) {
        if (indexOfName(project.analyses, name) < 0) {
            throw InputError({command.project}, "there is no analysis " + inQuotes(name) +
                                                    suggestionOrChoices(name, namesOf(project.analyses)));
        }
    }
    std::vector<AnalysisEntry> chosen = project.analyses;
    std::erase_if(chosen, [&command](const AnalysisEntry& analysis) {
        return !command.only.empty() && std::ranges::count(command.only, analysis.name) == 0;
    });
    return chosen;
}

void validate(const Project& project, const std::vector<AnalysisEntry>& analyses, const RunCommand& command,
              Performer& performer) {
    for (const ModelEntry& model : command.only.empty() ? project.models : std::vector<ModelEntry>()) {
        performer.modelOf({pathBeside(command.project, model.fileInMessages()), model.text});
    }
    for (const DataEntry& data : command.only.empty() ? project.data : std::vector<DataEntry>()) {
        performer.validate(taskOf(project, data, command.project));
    }
    for (const AnalysisEntry& analysis : analyses) {
        performer.validate(taskOf(project, analysis, command.project));
    }
}

bool isDrawnOn(const Project& project, const AnalysisEntry& analysis) {
    return std::ranges::any_of(project.data, [&analysis](const DataEntry& data) {
        return data.origin == DataOrigin::Result && data.source == analysis.name;
    });
}

void writeAll(const Result& result, const std::string& folder, const std::vector<std::string>& suffixes,
              Graphics& graphics) {
    std::vector<ResultFile> figures;
    for (const Figure& figure : result.figures) {
        for (const std::string& suffix : suffixes) {
            figures.push_back({figure.name + "." + suffix, graphics.figureFile(figure, suffix)});
        }
    }
    writeResult(result, folder, figures);
}

void report(const AnalysisEntry& analysis, const Result& result, std::ostream& out, std::ostream& messages) {
    for (const std::string& warning : result.warnings) {
        messages << analysis.name << ": warning: " << warning << '\n';
    }
    if (result.failure) {
        const Place& place =
            result.failure->place.file.empty() ? analysis.annotations.places.at("") : result.failure->place;
        messages << toText(Diagnostic{place, "the analysis " + inQuotes(analysis.name) +
                                                 " failed: " + result.failure->message})
                 << '\n';
    } else {
        out << analysis.name << ": " << result.summary << '\n';
        for (const std::string& finding : result.findings) {
            out << "  " << finding << '\n';
        }
    }
}

} // namespace

ExitStatus runProject(const RunCommand& command, Graphics& graphics, std::ostream& out, std::ostream& messages) {
    const Project project = loadProject(command.project);
    const std::vector<AnalysisEntry> analyses = chosenAnalyses(project, command);
    setThreadLimit(command.threads);
    Performer performer;
    validate(project, analyses, command, performer);
    if (analyses.empty()) {
        messages << command.project << ": warning: there is no analysis to run\n";
    }
    makeFolder(command.outputFolder);

    std::vector<std::promise<Result>> results(analyses.size());
    JobPool pool(std::min(command.threads, sizeOf(analyses)));
    for (int i = 0; i < sizeOf(analyses); ++i) {
        pool.submit(analyses[i].name, [&, i](const Monitor& monitor) {
            try {
                const Task task = taskOf(project, analyses[i], command.project);
                results[i].set_value(isDrawnOn(project, analyses[i]) ? Result(*performer.sharedResultOf(task, monitor))
                                                                     : performer.perform(task, monitor));
            } catch (const Cancelled& error) {
                results[i].set_value({.failure = Diagnostic{{}, error.what()}});
            } catch (const InputError& error) {
                results[i].set_value({.failure = error.diagnostics().front()});
            }
        });
    }
    ExitStatus status = ExitStatus::Done;
    for (int i = 0; i < sizeOf(analyses); ++i) {
        Result result = results[i].get_future().get();
        if (const int model = indexOfName(project.models, analyses[i].model); model >= 0) {
            for (const std::string& note : project.models[model].importNotes) {
                result.warnings.push_back(project.models[model].file + ": " + note);
            }
        }
        writeAll(result, command.outputFolder + "/" + analyses[i].name, command.figures, graphics);
        report(analyses[i], result, out, messages);
        status = result.failure ? ExitStatus::AnalysisFailed : status;
    }
    return status;
}

} // namespace retort
