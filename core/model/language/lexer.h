#pragma once

#include "model/language/source_text.h"

namespace retort {

enum class TokenKind { Name, Number, Unit, Symbol, Comment, LineEnd, Invalid };

struct Token {
    TokenKind kind = TokenKind::LineEnd;
    Span span;
    /// A name or number as written, a symbol in its ASCII spelling, the inside of a unit or comment, or what is wrong
    /// with an invalid token.
    std::string_view text;

    bool is(std::string_view wordOrSymbol) const {
        return (kind == TokenKind::Name || kind == TokenKind::Symbol) && text == wordOrSymbol;
    }
};

/// Splits UTF-8 text into tokens, the last of them a LineEnd. Spans count from `offset`. Never fails: what is not
/// understood becomes an Invalid token.
std::vector<Token> tokenize(std::string_view text, int offset = 0);

/// The words that start a statement. They come from the table of statement_parser.cpp.
const std::vector<std::string>& statementKeywords();

/// The words that can never be names.
bool isReservedWord(std::string_view word);

} // namespace retort
