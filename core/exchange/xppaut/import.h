#pragma once

#include "exchange/model_formats.h"

namespace retort {

/// Converts the text of an XPPAUT .ode file to the model language. Throws InputError, with a place in that file.
ImportedModel importXppaut(const std::string& fileName, std::string_view text);

} // namespace retort
