#include "model/language/parser.h"

#include "model/language/expression_parser.h"
#include "model/language/statement_parser.h"
#include "model/model_limits.h"
#include "support/text.h"

#include <utility>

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

/// The tokens of one statement, ending in a LineEnd.
struct LogicalLine {
    std::vector<Token> tokens;
    std::string_view comment;
};

/// Takes one statement off the front. It continues over a line break inside brackets and around an operator, but never
/// into what is plainly the next statement, so that an error is reported on the line that has it.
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

/// Gives statements the loops of their own line, and those of the less indented lines above that end in a colon.
class LoopTracker {
public:
    explicit LoopTracker(const SourceText& source) : source_(source) {}

    void add(std::vector<Token> tokens, std::string_view comment, std::vector<Statement>& statements) {
        const Span start = tokens.front().span;
        const int column = blocks_.empty() && !tokens.front().is("for") ? 0 : source_.place(start).column;
        closeBlocks(column);
        std::vector<Loop> loops = blocks_.empty() ? std::vector<Loop>() : blocks_.back().loops;
        const bool isInBlock = !loops.empty();
        auto [ownLoops, parsed] = parseLine(source_, std::move(tokens));
        std::ranges::move(ownLoops, std::back_inserter(loops));
        if (sizeOf(loops) > limits::loopDepth) {
            throw source_.limitError(start, "the nesting of these loops", limits::loopDepth, "level");
        }
        if (parsed.empty()) {
            blocks_.push_back({start, column, std::move(loops)});
            return;
        }

        if (!loops.empty()) {
            checkRepeatable(parsed.front(), isInBlock, start);
        }
        for (Statement& statement : parsed) {
            statement.loops = loops;
            if (statement.is<VarStatement>() || &statement == &parsed.back()) {
                statement.description = comment;
            }
        }
        std::ranges::move(parsed, std::back_inserter(statements));
    }

    /// Closes the blocks that a line starting in this column is not part of.
    void closeBlocks(int column) {
        std::optional<Span> empty;
        while (!blocks_.empty() && blocks_.back().column >= column) {
            empty = blocks_.back().isEmpty ? blocks_.back().start : empty;
            blocks_.pop_back();
        }
        if (!blocks_.empty()) {
            blocks_.back().isEmpty = false;
        }
        if (empty) {
            throw source_.error(
                *empty, "empty-loop",
                "this 'for' repeats nothing; write a statement after the colon, or indent the lines below");
        }
    }

private:
    struct Block {
        Span start;
        int column = 0;
        std::vector<Loop> loops;
        bool isEmpty = true;
    };

    void checkRepeatable(const Statement& statement, bool isInBlock, Span start) const {
        const auto [noun, repetition] = statement.traits();
        const bool hasList = statement.is<ValueDeclaration>() && !statement.as<ValueDeclaration>()->items.empty();
        if (hasList || repetition == Repetition::Never) {
            throw source_.error(start, "not-repeatable",
                                std::string(hasList ? "a list of values" : noun) + " cannot stand in a 'for'");
        }
        if (isInBlock && repetition == Repetition::SameLine) {
            throw source_.error(start, "loop-on-other-line",
                                std::string(noun) +
                                    " needs its 'for' on the same line, as in for i in 1..N: state u[i] = 0");
        }
    }

    const SourceText& source_;
    std::vector<Block> blocks_;
};

} // namespace

std::vector<Statement> parseModel(const SourceText& source, Span part) {
    const std::vector<Token> tokens = tokenize(source.text(part), part.begin);
    std::vector<Statement> statements;
    std::vector<Diagnostic> errors;
    LoopTracker tracker(source);
    const auto attempt = [&errors](const auto& action) {
        try {
            action();
        } catch (const InputError& error) {
            errors.push_back(error.diagnostics().front());
        }
    };
    for (std::span<const Token> rest = tokens; !rest.empty() && sizeOf(errors) < limits::reportedErrors;) {
        if (LogicalLine line = takeLogicalLine(rest); !line.tokens.empty()) {
            attempt([&] { tracker.add(std::move(line.tokens), line.comment, statements); });
        }
    }
    if (errors.empty()) {
        attempt([&tracker] { tracker.closeBlocks(0); });
    }
    if (!errors.empty()) {
        throw InputError(std::move(errors));
    }
    return statements;
}

Expression parseExpression(const SourceText& source, Span part, Quoted quoted) {
    std::vector<Token> tokens = tokenize(source.text(part), part.begin);
    const Token end = tokens.back();
    std::erase_if(tokens, [](const Token& token) {
        return token.kind == TokenKind::LineEnd || token.kind == TokenKind::Comment;
    });
    for (Token& token : tokens) {
        token.kind = token.kind == TokenKind::Unit && quoted == Quoted::Name ? TokenKind::Name : token.kind;
    }
    tokens.push_back(end);
    return ExpressionParser(source, std::move(tokens)).wholeExpression();
}

} // namespace retort
