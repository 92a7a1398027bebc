#pragma once

#include "project/performer.h"

namespace retort {

/// By the name of their analysis.
using Results = std::map<std::string, std::shared_ptr<const Result>>;

/// Runs analyses of a project side by side, and hands over each result in their order, on the caller's thread. One that
/// cannot run gives a result that has failed. `path` is the project's. Throws Cancelled, and what `receive` throws.
void performAll(const Project& project, const std::string& path, const std::vector<AnalysisEntry>& analyses,
                Performer& performer, const Monitor& monitor,
                const std::function<void(const AnalysisEntry&, Result)>& receive);

} // namespace retort
