#include "project/task.h"

#include "analyses/catalogue.h"
#include "project/text_file.h"
#include "support/text.h"

#include <set>

namespace retort {
namespace {

/// A model's name may be the same as that of a fixed column; a reader must not take one for the other.
void renameRepeatedColumns(Result& result) {
    for (Table& table : result.tables) {
        std::set<std::string> used;
        for (Column& column : table.columns) {
            const std::string wanted = column.name;
            for (int number = 2; !used.insert(column.name).second; ++number) {
                column.name = wanted + "_" + std::to_string(number);
            }
            if (column.name != wanted) {
                result.warnings.push_back("the table " + inQuotes(table.name) + " has two columns for " +
                                          inQuotes(wanted) + "; the second is named " + inQuotes(column.name));
            }
        }
    }
}

} // namespace

Task taskOf(const Project& project, const AnalysisEntry& analysis, const std::string& projectPath) {
    const ModelEntry& model = project.models.at(indexOfName(project.models, analysis.model));
    return {findKind(analysis.kind),
            projectPath.empty() ? model.fileInMessages() : pathBeside(projectPath, model.fileInMessages()),
            model.text,
            model.timeUnit,
            withoutSweptValues(findKind(analysis.kind)->options, analysis.options),
            analysis.annotations};
}

Request prepare(const Task& task, ModelCache& cache) {
    const Options options(task.kind->options, task.options, task.annotations.places);
    const NamedValues values = options.find<NamedValues>("set").value_or(NamedValues());
    ModelSource source{task.modelFile, task.modelText};
    const std::shared_ptr<const Model> plain = cache.get(source);
    for (const Variable& constant : plain->equations().constants) {
        if (values.contains(constant.name)) {
            source.constants[constant.name] = values.at(constant.name);
        }
    }
    for (const auto& [parameter, expression] : options.find<NamedTexts>("signals").value_or(NamedTexts())) {
        source.signalInputs.push_back({parameter, expression, options.place("signals." + parameter)});
    }
    const std::shared_ptr<const Model> model = cache.get(source);
    options.checkNames(*model);
    Request request{model, model->setting(values), options, task.timeUnit};
    if (task.kind->check) {
        task.kind->check(request);
    }
    return request;
}

Result perform(const Task& task, ModelCache& cache, const Monitor& monitor, const ResultListener& publish) {
    Request request = prepare(task, cache);
    request.monitor = monitor;
    request.publish = publish;
    const auto start = std::chrono::steady_clock::now();
    Result result;
    try {
        result = task.kind->run(request);
    } catch (const InputError&) {
        throw;
    } catch (const std::bad_alloc&) {
        result.failure = {{}, "the analysis ran out of memory"};
    } catch (const std::exception& error) {
        result.failure = {{}, error.what()};
    }
    result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    renameRepeatedColumns(result);
    return result;
}

} // namespace retort
