#pragma once

#include "model/language/lexer.h"
#include "model/language/syntax.h"

namespace retort {

/// Parses the part of `source` that is a model. Throws InputError with one diagnostic for each invalid statement.
std::vector<Statement> parseModel(const SourceText& source, Span part);

/// What text in double quotes stands for.
enum class Quoted { Unit, Name };

/// Parses a part that is one expression. Throws InputError.
Expression parseExpression(const SourceText& source, Span part, Quoted quoted = Quoted::Unit);

struct ParsedLine {
    std::vector<Loop> loops;           ///< The loops at the start of the line.
    std::vector<Statement> statements; ///< Empty if the loops open a block.
};

/// Parses one logical line. Throws InputError.
ParsedLine parseLine(const SourceText& source, std::vector<Token> tokens);

/// Whether the first token, with any indices, is followed by a prime.
bool isDifferentiated(std::span<const Token> tokens);

} // namespace retort
