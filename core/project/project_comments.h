#pragma once

#include "project/project.h"
#include "project/toml_scan.h"

namespace retort {

/// Gives each comment of a project file to the key or table that it is about. The project must have its places.
void attachComments(Project& project, const TomlLayout& layout);

} // namespace retort
