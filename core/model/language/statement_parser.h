#pragma once

#include "model/language/lexer.h"
#include "model/language/syntax.h"

namespace retort {

struct ParsedLine {
    std::vector<Loop> loops;           ///< The loops at the start of the line.
    std::vector<Statement> statements; ///< Empty if the loops open a block.
};

/// Parses one logical line. Throws InputError.
ParsedLine parseLine(const SourceText& source, std::vector<Token> tokens);

/// Whether the first token, with any indices, is followed by a prime.
bool isDifferentiated(std::span<const Token> tokens);

} // namespace retort
