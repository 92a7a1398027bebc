#include "model/language/logical_line.h"

#include "model/language/expression_parser.h"

namespace retort {
namespace {

bool startsStatement(std::span<const Token> tokens) {
    if (tokens.size() < 2 || tokens[0].kind != TokenKind::Name) {
        return false;
    }
    const bool isKeyword = std::ranges::count(statementKeywords(), tokens[0].text) > 0;
    return isDifferentiated(tokens) || (isKeyword && tokens[1].kind == TokenKind::Name);
}

/// "for i in 1..N:" with nothing after it, which repeats the indented lines below.
bool opensBlock(std::span<const Token> tokens) {
    return tokens.size() > 2 && tokens[0].is("for") && tokens[2].is("in") && tokens.back().is(":") &&
           std::ranges::none_of(tokens, [](const Token& token) { return token.is("when"); });
}

} // namespace

bool isDifferentiated(std::span<const Token> tokens) {
    int open = 0;
    for (const Token& token : tokens.subspan(1)) {
        if ((open == 0 && !token.is("[")) || token.kind == TokenKind::LineEnd) {
            return token.is("'");
        }
        open += static_cast<int>(token.is("[")) - static_cast<int>(token.is("]"));
    }
    return false;
}

LogicalLine takeLogicalLine(std::span<const Token>& tokens) {
    LogicalLine line;
    int openBrackets = 0;
    while (true) {
        const Token token = tokens.front();
        tokens = tokens.subspan(1);
        if (token.kind == TokenKind::Comment) {
            line.comment = line.comment.empty() ? token.text : line.comment;
        } else if (token.kind != TokenKind::LineEnd) {
            openBrackets += static_cast<int>(token.is("(") || token.is("["));
            openBrackets -= static_cast<int>(token.is(")") || token.is("]"));
            line.tokens.push_back(token);
        } else if (line.tokens.empty()) {
            return line;
        } else {
            const Token last = line.tokens.back();
            const bool isOpen = openBrackets > 0 || infixPrecedence(last) != Precedence::None || last.is(",") ||
                                last.is("=") || last.is(":") || last.is("->");
            if (tokens.empty() || startsStatement(tokens) || opensBlock(line.tokens) ||
                !(isOpen || infixPrecedence(tokens.front()) != Precedence::None)) {
                line.tokens.push_back({.span = {last.span.end, last.span.end}});
                return line;
            }
        }
    }
}

} // namespace retort
