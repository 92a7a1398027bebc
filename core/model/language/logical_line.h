#pragma once

#include "model/language/lexer.h"

#include <span>

namespace retort {

/// The tokens of one statement, ending in a LineEnd.
struct LogicalLine {
    std::vector<Token> tokens;
    std::string_view comment;
};

/// Takes one statement off the front. It runs on over a line's end inside brackets and around an operator, but never
/// into what is plainly the next statement: that keeps an error where it was made.
LogicalLine takeLogicalLine(std::span<const Token>& tokens);

/// Whether the first token, with any indices, is followed by a prime.
bool isDifferentiated(std::span<const Token> tokens);

} // namespace retort
