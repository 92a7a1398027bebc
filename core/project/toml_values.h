#pragma once

#include "analyses/api/options.h"

#include <toml++/toml.h>

// Turns what toml++ has parsed into the values of options.
namespace retort {

std::optional<double> numberIn(const toml::node& node);
std::optional<std::string> textIn(const toml::node& node);

/// Throws InputError if the node is not what the option takes.
OptionValue checkedValue(const toml::node& node, const OptionSpec& spec, const Place& place);

} // namespace retort
