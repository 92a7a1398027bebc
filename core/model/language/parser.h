#pragma once

#include "model/language/syntax.h"

namespace retort {

/// Parses the part of `source` that is a model. Throws InputError with one diagnostic for each invalid statement.
std::vector<Statement> parseModel(const SourceText& source, Span part);

/// What text in double quotes stands for.
enum class Quoted { Unit, Name };

/// Parses a part that is one expression. Throws InputError.
Expression parseExpression(const SourceText& source, Span part, Quoted quoted = Quoted::Unit);

} // namespace retort
