#pragma once

#include "model/language/lexer.h"
#include "model/language/syntax.h"

namespace retort {

struct ParsedLine {
    std::vector<Loop> loops;           ///< Those at its start.
    std::vector<Statement> statements; ///< None if the loops open a block.
};

/// Parses one logical line. Throws InputError.
ParsedLine parseLine(const SourceText& source, std::vector<Token> tokens);

} // namespace retort
