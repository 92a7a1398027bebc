#pragma once

#include "project/project.h"

namespace retort {

inline constexpr int mostProjectBytes = 2'000'000;
inline constexpr int mostProjectEntries = 1000;

/// Reads the text of a project file; the models' texts stay empty. Throws InputError.
Project parseProject(const std::string& text, const std::string& fileName);

/// The value of an option, written as in a project file or as a bare word. Throws InputError.
OptionValue parseOption(const std::string& text, const OptionSpec& spec);

} // namespace retort
