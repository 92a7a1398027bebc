#pragma once

#include "exchange/xppaut/expression.h"

namespace retort::xpp {

/// The model language's name for the XPPAUT function that `call` uses; empty if XPPAUT has no such function. Throws
/// if it has no counterpart, or the number of arguments is wrong.
std::string_view counterpartOf(const Expression& call);

void requireArguments(const Expression& call, int count);

/// Whether `expression` itself has a comparison or a function that moves in steps.
bool hasSteps(const Expression& expression);

} // namespace retort::xpp
