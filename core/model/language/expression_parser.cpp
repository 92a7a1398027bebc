#include "model/language/expression_parser.h"

#include "model/model_limits.h"
#include "support/text.h"

#include <utility>

namespace retort {

Precedence infixPrecedence(const Token& token) {
    if (token.is("+") || token.is("-")) {
        return Precedence::Sum;
    }
    if (token.is("*") || token.is("/")) {
        return Precedence::Product;
    }
    if (token.is("^")) {
        return Precedence::Power;
    }
    if (token.is("<") || token.is("<=") || token.is(">") || token.is(">=") || token.is("==") || token.is("!=")) {
        return Precedence::Comparison;
    }
    if (token.is("and")) {
        return Precedence::And;
    }
    return token.is("or") ? Precedence::Or : Precedence::None;
}

Expression ExpressionParser::wholeExpression() {
    Expression result = expression();
    expectEnd();
    return result;
}

bool ExpressionParser::accept(std::string_view symbol) {
    const bool found = peek().is(symbol);
    position_ += found ? 1 : 0;
    return found;
}

void ExpressionParser::unexpected(const std::string& expected) const {
    const Token& token = peek();
    const std::string written = inQuotes(source_.text(token.span));
    if (token.kind == TokenKind::Invalid) {
        throw source_.error(token.span, "syntax", "cannot read " + written + ": " + std::string(token.text));
    }
    if (token.kind == TokenKind::LineEnd) {
        throw source_.error(previous().span, "syntax", "expected " + expected + " before the end of the line");
    }
    throw source_.error(token.span, "syntax", "expected " + expected + ", found " + written + hintForUnexpected());
}

std::string ExpressionParser::hintForUnexpected() const {
    const bool afterNumber = previous().kind == TokenKind::Number;
    if (peek().is(",") && afterNumber && peek(1).kind == TokenKind::Number) {
        return "; numbers take a decimal point";
    }
    if (peek().is("[") && previous().is("]")) {
        return "; write several indices as a[i, j]";
    }
    if (peek().is("..")) {
        return "; a range stands in a declaration, a 'for' or a sum(i in 1..N: ...)";
    }
    if (peek().is("'")) {
        return "; a derivative can only stand at the start of its own equation";
    }
    const bool afterValue = afterNumber || previous().is(")");
    if (afterValue && (peek().kind == TokenKind::Name || peek().is("("))) {
        return "; a product needs '*', and a unit goes in double quotes";
    }
    return {};
}

void ExpressionParser::expect(std::string_view symbol) {
    if (!accept(symbol)) {
        unexpected(inQuotes(symbol));
    }
}

void ExpressionParser::expectEnd() const {
    if (peek().kind != TokenKind::LineEnd) {
        unexpected("an operator or the end of the line");
    }
}

void ExpressionParser::expectClosing(const Token& opening) {
    if (peek().kind == TokenKind::LineEnd) {
        throw source_.error(opening.span, "syntax", "this '(' is never closed");
    }
    expect(")");
}

Identifier ExpressionParser::identifier() {
    if (peek().kind != TokenKind::Name) {
        unexpected("a name");
    }
    const Token& token = take();
    return {std::string(token.text), token.span};
}

Identifier ExpressionParser::newName() {
    Identifier name = identifier();
    if (isReservedWord(name.name)) {
        throw source_.error(name.span, "reserved-name",
                            name.name == "t" ? "'t' is time; choose another name"
                                             : inQuotes(name.name) + " is a word of the language");
    }
    return name;
}

Expression ExpressionParser::expression() {
    subexpression(Precedence::None);
    return std::exchange(terms_, {});
}

void ExpressionParser::emit(TermKind kind, const Token& token, int operands, int begin) {
    terms_.push_back({.kind = kind,
                      .text = std::string(token.text),
                      .number = kind == TermKind::Number ? parseNumber(token.text).value_or(0) : 0,
                      .operands = operands,
                      .token = token.span,
                      .whole = {begin, previous().span.end}});
}

void ExpressionParser::subexpression(Precedence floor) {
    if (++depth_ > limits::nestingDepth) {
        throw source_.limitError(peek().span, "the nesting of this expression", limits::nestingDepth, "level");
    }
    const int begin = peek().span.begin;
    operand();
    while (infixPrecedence(peek()) > floor) {
        const Token& symbol = take();
        const Precedence precedence = infixPrecedence(symbol);
        subexpression(precedence == Precedence::Power ? Precedence::Sign : precedence);
        emit(TermKind::Operator, symbol, 2, begin);
        if (precedence == Precedence::Comparison && infixPrecedence(peek()) == precedence) {
            throw source_.error(peek().span, "syntax", "comparisons cannot be chained; write a < b and b < c");
        }
    }
    --depth_;
}

void ExpressionParser::operand() {
    const Token& token = peek();
    if (accept("-") || accept("+") || accept("not")) {
        subexpression(token.is("not") ? Precedence::Not : Precedence::Sign);
        emit(TermKind::Operator, token, 1, token.span.begin);
    } else if (accept("(")) {
        subexpression(Precedence::None);
        expectClosing(token);
    } else if (token.kind == TokenKind::Number) {
        emit(TermKind::Number, take(), 0, token.span.begin);
    } else if (token.kind != TokenKind::Name || infixPrecedence(token) != Precedence::None) {
        unexpected("a number, a name or '('");
    } else if (peek(1).is("(") && peek(3).is("in")) {
        reduction();
    } else if (peek(1).is("(")) {
        call();
    } else if (peek(1).is("[")) {
        element();
    } else {
        emit(TermKind::Name, take(), 0, token.span.begin);
    }
}

void ExpressionParser::element() {
    const Token& name = take();
    take();
    int count = 0;
    do {
        subexpression(Precedence::None);
        ++count;
    } while (accept(","));
    expect("]");
    emit(TermKind::Element, name, count, name.span.begin);
}

void ExpressionParser::reduction() {
    const Token& name = take();
    if (!name.is("sum") && !name.is("min") && !name.is("max")) {
        throw source_.error(name.span, "syntax", "only sum, min and max go over a range");
    }
    const Token& opening = take();
    newName();
    emit(TermKind::Name, previous(), 0, previous().span.begin);
    for (const char* symbol : {"in", "..", ":"}) {
        expect(symbol);
        subexpression(Precedence::None);
    }
    expectClosing(opening);
    emit(TermKind::Reduction, name, 4, name.span.begin);
}

void ExpressionParser::call() {
    const Token& name = take();
    const Token& opening = take();
    int count = 0;
    while (!peek().is(")") && (count == 0 || accept(","))) {
        subexpression(Precedence::None);
        ++count;
    }
    expectClosing(opening);
    emit(TermKind::Call, name, count, name.span.begin);
}

} // namespace retort
