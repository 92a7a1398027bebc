#include "model/language/statement_parser.h"

#include "model/language/expression_parser.h"
#include "model/language/logical_line.h"
#include "model/model_limits.h"
#include "support/basics.h"
#include "support/text.h"

#include <utility>

namespace retort {
namespace {

class StatementParser : public ExpressionParser {
public:
    using ExpressionParser::ExpressionParser;

    /// The loops at the start of the line.
    std::vector<Loop> loops() {
        std::vector<Loop> found;
        while (peek().is("for") && peek(1).kind == TokenKind::Name) {
            take();
            Loop& loop = found.emplace_back(Loop{newName()});
            expect("in");
            loop.range = counterRange();
            expect(":");
            loop.header = {loop.counter.span.begin, previous().span.end};
        }
        return found;
    }

    bool isAtEnd() const { return peek().kind == TokenKind::LineEnd; }

    /// A table gives one statement for each of its functions, an `at` one for each condition, and a `var` one a name.
    std::vector<Statement> restOfStatement() {
        const int begin = peek().span.begin;
        const bool mayBeKeyword = !peek(1).is("'") && !peek(1).is("=") && !peek(1).is("[");
        std::vector<Statement> result;
        if (mayBeKeyword && accept("table")) {
            result = table();
        } else if (mayBeKeyword && accept("at")) {
            result = conditions();
        } else if (mayBeKeyword && accept("var")) {
            result = vars();
        } else {
            result = {statement()};
        }
        expectEnd();
        result.front().whole = wholeSpan();
        result.front().body = {begin, wholeSpan().end};
        return result;
    }

private:
    IndexRange counterRange() {
        IndexRange range{expression()};
        expect("..");
        range.last = expression();
        return range;
    }

    Identifier withIndices(Identifier name) {
        if (accept("[")) {
            do {
                if (sizeOf(name.indices) == limits::dimensions) {
                    throw source().error(peek().span,
                                         "an array has at most " + counted(limits::dimensions, "index", "indices"));
                }
                IndexRange& range = name.indices.emplace_back(IndexRange{expression()});
                range.last = accept("..") ? expression() : Expression();
            } while (accept(","));
            expect("]");
            name.span.end = previous().span.end;
        }
        return name;
    }

    Statement statement() {
        if (isDifferentiated(rest())) {
            return equation();
        }
        if (accept("const")) {
            return declaration(StatementKind::Constant);
        }
        if (accept("param")) {
            return declaration(StatementKind::Parameter);
        }
        if (accept("state")) {
            return declaration(StatementKind::State);
        }
        if (accept("let")) {
            return declaration(StatementKind::Let);
        }
        if (accept("fn")) {
            return function();
        }
        if (accept("when")) {
            return event();
        }
        if (!peek(1).is("=") && accept("balance")) {
            return {.kind = StatementKind::Balance, .value = difference()};
        }
        if (peek(1).kind != TokenKind::Name) {
            refuseStatement();
        }
        if (peek().is("unit") || peek().is("splitter") || peek().is("reactor")) {
            return unit();
        }
        if (accept("components")) {
            return components();
        }
        if (accept("grid")) {
            return grid();
        }
        if (accept("field")) {
            return declaration(StatementKind::Field);
        }
        if (accept("steady")) {
            return steady();
        }
        if (accept("project")) {
            return projection();
        }
        refuseStatement();
    }

    [[noreturn]] void refuseStatement() const {
        if (peek().kind != TokenKind::Name) {
            unexpected("a statement");
        }
        const std::string word(peek().text);
        if (word.ends_with("_t") && peek(1).is("=")) {
            throw source().error(peek().span,
                                 "write a rate of change as " + word.substr(0, word.size() - 2) + "' = ...");
        }
        if (peek(1).is("=")) {
            throw source().error(peek().span, "say what " + inQuotes(word) + " is: write param, state or let before " +
                                                  "it, or " + word + "' = ... for its rate of change");
        }
        if (peek(1).is("[")) {
            throw source().error(peek().span, "say what " + inQuotes(word) +
                                                  " is: write param, state or let before it, or " + word +
                                                  "[...]' = ... for a rate of change");
        }
        if (peek(1).is("(") && peek(3).is(")") && (peek(4).is("=") || peek(4).is("'"))) {
            throw source().error(peek().span, peek(4).is("'")
                                                  ? "write a field's equation without its grid, as " + word + "' = ..."
                                                  : "a boundary condition is written as at z = 0: " + word +
                                                        " = ..., and a function as fn " + word + "(x) = ...");
        }
        if (word.starts_with('d') && peek(1).is("/") && peek(2).is("dt")) {
            throw source().error(peek().span, "write a rate of change as " + word.substr(1) + "' = ...");
        }
        if (word == "par" || word == "init" || word == "aux") {
            throw source().error(peek().span,
                                 inQuotes(word) +
                                     " is XPPAUT's word; write param, state or let, or open the .ode file itself");
        }
        throw source().error(peek().span, inQuotes(word) + " does not start a statement" +
                                              suggestionOrChoices(word, statementKeywords()));
    }

    Statement equation() {
        Statement result{.kind = StatementKind::Equation, .subject = withIndices(identifier())};
        expect("'");
        if (peek().is("'")) {
            throw source().error(peek().span, "write a second derivative as two equations: x' = v and v' = ...");
        }
        expect("=");
        result.value = expression();
        return result;
    }

    Statement declaration(StatementKind kind) {
        const bool isField = kind == StatementKind::Field;
        Statement result{.kind = kind, .subject = isField ? newName() : withIndices(newName())};
        if (kind == StatementKind::State && peek().is("(")) {
            throw source().error(result.subject.span, "a state that varies along a grid is declared as field " +
                                                          result.subject.name + "(z) = ...");
        }
        if (isField && !peek().is("(")) {
            throw source().error(result.subject.span, "a field names its grid and takes no index, as in field " +
                                                          result.subject.name + "(z) = 0");
        }
        if ((isField || kind == StatementKind::Let) && accept("(")) {
            result.qualifier = identifier();
            expect(")");
        }
        expect("=");
        readValue(result, isField || result.isRepeated());
        readUnitAndRange(result, kind == StatementKind::Parameter || kind == StatementKind::State || isField);
        return result;
    }

    void readValue(Statement& statement, bool mayBeList) {
        if (const int begin = peek().span.begin; mayBeList && accept("[")) {
            do {
                statement.items.push_back(expression());
            } while (accept(",") && !peek().is("]"));
            expect("]");
            statement.list = {begin, previous().span.end};
        } else {
            statement.value = expression();
        }
    }

    void readUnitAndRange(Statement& statement, bool mayHaveRange) {
        if (peek().kind == TokenKind::Unit) {
            statement.unit = take().text;
        }
        if (mayHaveRange && accept("in")) {
            expect("[");
            statement.low = expression();
            expect(",");
            statement.high = expression();
            expect("]");
        }
    }

    Statement grid() {
        Statement result{.kind = StatementKind::Grid, .subject = newName()};
        if (peek().is("=") && peek(2).is("(")) {
            take();
            result.qualifier = identifier();
            const Token& opening = take();
            result.value = expression();
            expectClosing(opening);
            readUnitAndRange(result, true);
        }
        if (result.low.empty()) {
            throw source().error(result.subject.span,
                                 "a grid has a kind, a number of points and two ends, as in grid " +
                                     result.subject.name + " = collocation(20) in [0, 1]");
        }
        return result;
    }

    /// The left side of an equation less its right side.
    Expression difference() {
        const int begin = peek().span.begin;
        Expression terms = expression();
        const Span sign = peek().span;
        expect("=");
        std::ranges::move(expression(), std::back_inserter(terms));
        terms.push_back({TermKind::Operator, "-", 0, 2, sign, {begin, previous().span.end}});
        return terms;
    }

    std::vector<Statement> vars() {
        std::vector<Identifier> names;
        do {
            names.push_back(withIndices(newName()));
        } while (accept(","));
        Statement shared{.kind = StatementKind::Var, .subject = names.front()};
        if (accept("=")) {
            readValue(shared, names.size() == 1 && shared.isRepeated());
        }
        readUnitAndRange(shared, true);
        std::vector<Statement> found(names.size(), shared);
        for (int i = 0; i < sizeOf(names); ++i) {
            found[i].subject = names[i];
        }
        return found;
    }

    Statement unit() {
        const Identifier keyword = identifier();
        Statement result{.kind = StatementKind::Unit, .subject = withIndices(identifier()), .qualifier = keyword};
        const auto readStreams = [&](double direction) {
            do {
                result.assignments.push_back({withIndices(newName()), {{.number = direction}}});
            } while (accept(","));
        };
        if (!accept(":")) {
            unexpected("':' and the streams, as in " + keyword.name + " mixer: F1, F2 -> F3,");
        }
        readStreams(1);
        expect("->");
        readStreams(-1);
        readUnitAndRange(result, true);
        return result;
    }

    /// "A, B", or with their sum "A + B = 1".
    Statement components() {
        Statement result{.kind = StatementKind::Components};
        const bool isSum = peek(1).is("+");
        do {
            result.assignments.push_back({identifier()});
        } while (accept(isSum ? "+" : ","));
        if (isSum) {
            expect("=");
            result.value = expression();
        }
        readUnitAndRange(result, true);
        return result;
    }

    std::vector<Statement> conditions() {
        Statement shared{.kind = StatementKind::Condition, .qualifier = identifier()};
        expect("=");
        shared.low = expression();
        expect(":");
        std::vector<Statement> found;
        do {
            found.emplace_back(shared).value = difference();
        } while (accept(","));
        return found;
    }

    Statement steady() {
        Statement result{.kind = StatementKind::Steady};
        do {
            result.assignments.push_back({withIndices(identifier())});
        } while (accept(","));
        return result;
    }

    Statement projection() {
        Statement result{.kind = StatementKind::Projection, .subject = identifier()};
        expect("=");
        expect("[");
        do {
            expect("[");
            result.assignments.push_back({withIndices(identifier())});
            expect(",");
            result.rows.push_back(restOfRow());
        } while (accept(",") && !peek().is("]"));
        expect("]");
        return result;
    }

    /// Numbers up to a closing bracket.
    std::vector<double> restOfRow() {
        std::vector<double> row;
        do {
            const double sign = accept("-") ? -1 : 1;
            if (peek().kind != TokenKind::Number) {
                unexpected("a number");
            }
            row.push_back(sign * parseNumber(take().text).value_or(0));
        } while (accept(","));
        expect("]");
        return row;
    }

    Statement function() {
        Statement result{.kind = StatementKind::Function, .subject = identifier()};
        if (isReservedWord(result.subject.name)) {
            throw source().error(result.subject.span, inQuotes(result.subject.name) + " is a word of the language");
        }
        const Token& opening = peek();
        expect("(");
        while (!peek().is(")") && (result.arguments.empty() || accept(","))) {
            // An argument may be called t: it then hides time.
            Identifier argument = peek().is("t") ? identifier() : newName();
            if (indexOfName(result.arguments, argument.name) >= 0) {
                throw source().error(argument.span, "the argument " + inQuotes(argument.name) + " is named twice");
            }
            if (sizeOf(result.arguments) == limits::arguments) {
                throw source().error(argument.span,
                                     "a function takes at most " + counted(limits::arguments, "argument"));
            }
            result.arguments.push_back(std::move(argument));
        }
        expectClosing(opening);
        expect("=");
        result.value = expression();
        return result;
    }

    std::vector<Statement> table() {
        std::vector<Statement> functions;
        do {
            functions.push_back({.kind = StatementKind::Function, .subject = newName(), .arguments = {{"x"}}});
        } while (sizeOf(functions) < limits::tableColumns && accept(","));
        if (peek().is(",")) {
            throw source().error(peek().span, "a table has a limit of " + counted(limits::tableColumns, "function"));
        }
        expect("=");
        expect("[");
        std::vector<std::vector<double>> columns(functions.size() + 1);
        do {
            addRow(columns);
        } while (accept(",") && !peek().is("]"));
        expect("]");
        if (columns.front().front() == columns.front().back()) {
            throw source().error(previous().span, "a table needs rows for two different arguments at least");
        }
        for (int i = 0; i < sizeOf(functions); ++i) {
            functions[i].table = std::make_shared<const Spline>(columns.front(), columns[i + 1]);
        }
        return functions;
    }

    void addRow(std::vector<std::vector<double>>& columns) {
        const Span start = peek().span;
        expect("[");
        const std::vector<double> row = restOfRow();
        const std::vector<double>& arguments = columns.front();
        if (row.size() != columns.size()) {
            throw source().error(start, "each row needs " + counted(sizeOf(columns), "number") +
                                            ": the argument, and a value for each name");
        }
        if (sizeOf(arguments) == limits::tableRows) {
            throw source().error(start, "a table has a limit of " + counted(limits::tableRows, "row"));
        }
        const auto repeats = [](double value, const std::vector<double>& column) { return value == column.back(); };
        if (!arguments.empty() && row.front() <= arguments.back() && !std::ranges::equal(row, columns, repeats)) {
            throw source().error(start, "the arguments must rise; only a whole row may be repeated, to make a corner");
        }
        for (int i = 0; i < sizeOf(row); ++i) {
            columns[i].push_back(row[i]);
        }
    }

    Statement event() {
        Statement result{.kind = StatementKind::Event, .value = expression()};
        expect(":");
        do {
            Identifier target = withIndices(identifier());
            expect("=");
            result.assignments.push_back({std::move(target), expression()});
        } while (accept(","));
        return result;
    }
};

} // namespace

ParsedLine parseLine(const SourceText& source, std::vector<Token> tokens) {
    StatementParser parser(source, std::move(tokens));
    std::vector<Loop> loops = parser.loops();
    return {std::move(loops), parser.isAtEnd() ? std::vector<Statement>() : parser.restOfStatement()};
}

} // namespace retort
