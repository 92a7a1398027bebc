#pragma once

#include "project/performer.h"
#include "report/report_text.h"

namespace retort {

/// Runs all the analyses and writes them up. What fails is reported as failed. `path` is the project's, or empty.
/// Throws Cancelled.
Report reportOf(const Project& project, const std::string& path, Performer& performer, const Monitor& monitor = {});

} // namespace retort
