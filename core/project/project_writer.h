#pragma once

#include "project/project.h"

namespace retort {

/// The text of the project file, with the comments it was read with.
std::string projectText(const Project& project);

} // namespace retort
