#pragma once

#include "model/graph/equations.h"
#include "model/language/syntax.h"

namespace retort {

/// Takes statements whose arrays are written out, and adds the vars and balances that their units stand for. Such a
/// balance has a subject, whose name tells of it in messages. Throws InputError.
std::vector<Statement> withUnitsWrittenOut(std::vector<Statement> statements, const SourceText& source,
                                           Flowsheet& flowsheet);

} // namespace retort
