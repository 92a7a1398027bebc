#pragma once

#include "analyses/api/options.h"

// The declarations of options as Markdown.
namespace retort {

/// A table with a row for each option. `words` may translate what it says.
std::string optionTable(const OptionSpecs& specs,
                        const std::function<std::string(const std::string&)>& words = std::identity());

/// The options of every kind and table, for docs/options.md.
std::string optionReference();

} // namespace retort
