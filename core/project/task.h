#pragma once

#include "analyses/analysis.h"
#include "project/model_cache.h"
#include "project/project.h"

namespace retort {

/// All that a result depends on, copied out of the project. A result is stale when its task is no longer equal to the
/// one that the project now gives.
struct Task {
    const AnalysisKind* kind = nullptr;
    std::string modelFile; ///< As it is named in messages.
    std::string modelText;
    std::string timeUnit;
    OptionValues options;
    Annotations annotations;

    bool operator==(const Task&) const = default;
};

/// Model files are named as seen from the folder of `projectPath`; if that is empty, as the project names them.
Task taskOf(const Project& project, const AnalysisEntry& analysis, const std::string& projectPath = {});

/// Compiles the model and validates the options against it. Throws InputError.
Request prepare(const Task& task, ModelCache& cache);

/// Prepares and runs a task. Throws InputError.
Result perform(const Task& task, ModelCache& cache, const Monitor& monitor = {}, const ResultListener& publish = {});

} // namespace retort
