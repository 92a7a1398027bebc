#pragma once

#include "analyses/options.h"

namespace retort {

/// The options with these values added to `set`.
OptionValues withValues(const OptionValues& options, NamedValues values);

/// Sets an option, or removes it if it has no value, or an empty table or list.
OptionValues withOption(OptionValues options, const std::string& name, const std::optional<OptionValue>& value);

/// The same, and also removes or sets the options of an analysis that would come to mean something else.
OptionValues withDependentOption(const OptionValues& options, const std::string& name,
                                 const std::optional<OptionValue>& value);

} // namespace retort
