#include "model/language/parser.h"

#include "model/language/expression_parser.h"
#include "model/language/logical_line.h"
#include "model/language/statement_parser.h"
#include "model/model_limits.h"
#include "support/text.h"

#include <span>
#include <utility>

namespace retort {
namespace {

/// Gives statements the loops of their own line, and those of the less indented lines above that end in a colon.
class LoopKeeper {
public:
    explicit LoopKeeper(const SourceText& source) : source_(source) {}

    void add(std::vector<Token> tokens, std::string_view comment, std::vector<Statement>& statements) {
        const Span start = tokens.front().span;
        const int column = blocks_.empty() && !tokens.front().is("for") ? 0 : source_.place(start).column;
        closeBlocks(column);
        std::vector<Loop> loops = blocks_.empty() ? std::vector<Loop>() : blocks_.back().loops;
        const bool isInBlock = !loops.empty();
        auto [ownLoops, parsed] = parseLine(source_, std::move(tokens));
        std::ranges::move(ownLoops, std::back_inserter(loops));
        if (sizeOf(loops) > limits::loopDepth) {
            throw source_.error(start,
                                "loops are nested deeper than the limit of " + counted(limits::loopDepth, "level"));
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
            if (statement.kind == StatementKind::Var || &statement == &parsed.back()) {
                statement.description = comment;
            }
        }
        std::ranges::move(parsed, std::back_inserter(statements));
    }

    /// Those that a line starting in this column is not part of.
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
                *empty, "this 'for' repeats nothing; write a statement after the colon, or indent the lines below");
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
        const StatementKind kind = statement.kind;
        if (kind == StatementKind::Function || !statement.items.empty()) {
            throw source_.error(start, "a function, a table or a list of values cannot stand in a 'for'");
        }
        if (kind == StatementKind::Grid || kind == StatementKind::Field || kind == StatementKind::Condition ||
            kind == StatementKind::Projection) {
            throw source_.error(start, "a grid, a field, a boundary condition or a projection cannot stand in a 'for'");
        }
        if (kind == StatementKind::Components) {
            throw source_.error(start, "the components cannot stand in a 'for'");
        }
        // Such a line is rewritten when one element gets a value of its own, which could not be done inside a block.
        if (isInBlock && (kind == StatementKind::Constant || kind == StatementKind::Parameter ||
                          kind == StatementKind::State || kind == StatementKind::Steady)) {
            throw source_.error(
                start,
                "declare a const, param or state with the 'for' on the same line, as in for i in 1..N: state u[i] = 0");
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
    LoopKeeper keeper(source);
    const auto attempt = [&errors](const auto& action) {
        try {
            action();
        } catch (const InputError& error) {
            errors.push_back(error.diagnostics().front());
        }
    };
    for (std::span<const Token> rest = tokens; !rest.empty() && sizeOf(errors) < limits::reportedErrors;) {
        if (LogicalLine line = takeLogicalLine(rest); !line.tokens.empty()) {
            attempt([&] { keeper.add(std::move(line.tokens), line.comment, statements); });
        }
    }
    if (errors.empty()) {
        attempt([&keeper] { keeper.closeBlocks(0); });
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
