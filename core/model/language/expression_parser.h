#pragma once

#include "model/language/lexer.h"
#include "model/language/syntax.h"
#include "support/basics.h"

namespace retort {

enum class Precedence { None, Or, And, Not, Comparison, Sum, Product, Sign, Power };

Precedence infixPrecedence(const Token& token);

/// Reads names and expressions from tokens that end in a LineEnd. Every method throws InputError.
class ExpressionParser {
public:
    ExpressionParser(const SourceText& source, std::vector<Token> tokens)
        : source_(source), tokens_(std::move(tokens)) {}

    Expression wholeExpression();

protected:
    const Token& peek(int ahead = 0) const { return tokens_[std::min(position_ + ahead, sizeOf(tokens_) - 1)]; }
    const Token& previous() const { return tokens_[std::max(0, position_ - 1)]; }
    const Token& take() { return tokens_[position_++]; }

    std::span<const Token> rest() const { return std::span(tokens_).subspan(position_); }
    Span wholeSpan() const { return {tokens_.front().span.begin, tokens_.back().span.end}; }
    const SourceText& source() const { return source_; }

    bool accept(std::string_view symbol);
    [[noreturn]] void unexpected(const std::string& expected) const;
    void expect(std::string_view symbol);
    void expectEnd() const;
    void expectClosing(const Token& opening);
    Identifier identifier();
    Identifier newName();
    Expression expression();

private:
    std::string hintForUnexpected() const;
    void emit(TermKind kind, const Token& token, int operands, int begin);
    /// Parses operands joined by operators that bind tighter than `floor`.
    void subexpression(Precedence floor);
    void operand();
    void element();
    void reduction();
    void call();

    const SourceText& source_;
    std::vector<Token> tokens_;
    int position_ = 0;
    int depth_ = 0;
    Expression terms_;
};

} // namespace retort
