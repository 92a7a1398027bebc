#include "model/language/statement_parser.h"

#include "model/language/expression_parser.h"
#include "model/model_limits.h"
#include "numerics/spline.h"
#include "support/text.h"

#include <utility>

namespace retort {
namespace {

class StatementParser : public ExpressionParser {
public:
    using ExpressionParser::ExpressionParser;

    /// Keywords are not reserved, so most of them start a statement only if the next token fits.
    enum class Next { Anything, NotEqualsOrIndex, Name };

    struct Keyword {
        std::string name;
        Next next;
        void (StatementParser::*parse)(); ///< Reads what follows the keyword, and adds the statements.
    };

    static const std::vector<Keyword>& keywords() {
        using P = StatementParser;
        static const std::vector<Keyword> all{{"const", Next::Anything, &P::constant},
                                              {"param", Next::Anything, &P::parameter},
                                              {"state", Next::Anything, &P::state},
                                              {"let", Next::Anything, &P::let},
                                              {"fn", Next::Anything, &P::function},
                                              {"table", Next::NotEqualsOrIndex, &P::table},
                                              {"when", Next::Anything, &P::event},
                                              {"grid", Next::Name, &P::grid},
                                              {"field", Next::Name, &P::field},
                                              {"at", Next::NotEqualsOrIndex, &P::boundaryConditions},
                                              {"steady", Next::Name, &P::steady},
                                              {"project", Next::Name, &P::projection},
                                              {"var", Next::NotEqualsOrIndex, &P::vars},
                                              {"balance", Next::NotEqualsOrIndex, &P::balance},
                                              {"unit", Next::Name, &P::unit<UnitStatement::Type::General>},
                                              {"splitter", Next::Name, &P::unit<UnitStatement::Type::Splitter>},
                                              {"reactor", Next::Name, &P::unit<UnitStatement::Type::Reactor>},
                                              {"components", Next::Name, &P::components}};
        return all;
    }

    /// The loops at the start of the line.
    std::vector<Loop> loops() {
        std::vector<Loop> found;
        while (peek().is("for") && peek(1).kind == TokenKind::Name) {
            take();
            Loop& loop = found.emplace_back(Loop{newName()});
            expect("in");
            loop.range.first = expression();
            expect("..");
            loop.range.last = expression();
            expect(":");
            loop.header = {loop.counter.span.begin, previous().span.end};
        }
        return found;
    }

    bool isAtEnd() const { return peek().kind == TokenKind::LineEnd; }

    /// A `table` gives one statement for each function, an `at` one for each condition, and a `var` one for each name.
    std::vector<Statement> restOfStatement() {
        const int begin = peek().span.begin;
        const int keyword = peek().kind == TokenKind::Name ? indexOfName(keywords(), peek().text) : -1;
        if (isDifferentiated(rest())) {
            equation();
        } else if (keyword >= 0 && nextFits(keywords()[keyword].next)) {
            take();
            (this->*keywords()[keyword].parse)();
        } else {
            refuseStatement();
        }
        expectEnd();
        statements_.front().whole = wholeSpan();
        statements_.front().body = {begin, wholeSpan().end};
        return std::move(statements_);
    }

private:
    void add(Statement::Form form) { statements_.push_back({std::move(form)}); }

    bool nextFits(Next next) const {
        return next == Next::Name ? peek(1).kind == TokenKind::Name
                                  : next == Next::Anything || !(peek(1).is("=") || peek(1).is("["));
    }

    Identifier withIndices(Identifier name) {
        if (accept("[")) {
            do {
                if (sizeOf(name.indices) == limits::dimensions) {
                    throw source().error(peek().span, "size-limit",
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

    /// Names with optional indices, between commas. `read` is identifier or newName.
    std::vector<Identifier> nameList(Identifier (ExpressionParser::*read)()) {
        std::vector<Identifier> names;
        do {
            names.push_back(withIndices((this->*read)()));
        } while (accept(","));
        return names;
    }

    /// Recognises the usual mistakes, and says what to write.
    std::string adviceFor(const std::string& word) const {
        if (word.ends_with("_t") && peek(1).is("=")) {
            return "write a rate of change as " + word.substr(0, word.size() - 2) + "' = ...";
        }
        if (peek(1).is("=") || peek(1).is("[")) {
            return "say what " + inQuotes(word) + " is: write param, state or let before it, or " + word +
                   (peek(1).is("[") ? "[...]" : "") + "' = ... for its rate of change";
        }
        if (peek(1).is("(") && peek(3).is(")") && (peek(4).is("=") || peek(4).is("'"))) {
            return peek(4).is("'") ? "write a field's equation without its grid, as " + word + "' = ..."
                                   : "a boundary condition is written as at z = 0: " + word +
                                         " = ..., and a function as fn " + word + "(x) = ...";
        }
        if (word.starts_with('d') && peek(1).is("/") && peek(2).is("dt")) {
            return "write a rate of change as " + word.substr(1) + "' = ...";
        }
        if (word == "par" || word == "init" || word == "aux") {
            return inQuotes(word) + " is XPPAUT's word; write param, state or let, or open the .ode file itself";
        }
        return inQuotes(word) + " does not start a statement" + suggestionOrChoices(word, statementKeywords());
    }

    [[noreturn]] void refuseStatement() const {
        if (peek().kind != TokenKind::Name) {
            unexpected("a statement");
        }
        throw source().error(peek().span, "unknown-statement", adviceFor(std::string(peek().text)));
    }

    void equation() {
        Identifier name = withIndices(identifier());
        expect("'");
        if (peek().is("'")) {
            throw source().error(peek().span, "syntax",
                                 "write a second derivative as two equations: x' = v and v' = ...");
        }
        expect("=");
        add(EquationStatement{{std::move(name)}, expression()});
    }

    void constant() { add(ConstantStatement{declaration(withIndices(newName()), false)}); }
    void parameter() { add(ParameterStatement{declaration(withIndices(newName()), true)}); }
    void steady() { add(SteadyStatement{nameList(&StatementParser::identifier)}); }
    void balance() { add(BalanceStatement{difference()}); }

    void state() {
        const Identifier name = withIndices(newName());
        if (peek().is("(")) {
            throw source().error(name.span, "syntax",
                                 "a state that varies along a grid is declared as field " + name.name + "(z) = ...");
        }
        add(StateStatement{declaration(name, true)});
    }

    void let() {
        const Identifier name = withIndices(newName());
        const StatementOnGrid along = optionalGrid();
        add(LetStatement{declaration(name, false), along});
    }

    void field() {
        const Identifier name = newName();
        if (!peek().is("(")) {
            throw source().error(name.span, "syntax",
                                 "a field names its grid and takes no index, as in field " + name.name + "(z) = 0");
        }
        const StatementOnGrid along = optionalGrid();
        add(FieldStatement{declaration(name, true, true), along});
    }

    StatementOnGrid optionalGrid() {
        StatementOnGrid result;
        if (accept("(")) {
            result.grid = identifier();
            expect(")");
        }
        return result;
    }

    ValueDeclaration declaration(const Identifier& name, bool mayHaveRange, bool isField = false) {
        ValueDeclaration result{{{name}}};
        expect("=");
        readValue(result, isField || name.hasRange());
        result.domain = unitAndRange(mayHaveRange);
        return result;
    }

    void readValue(ValueDeclaration& result, bool mayBeList) {
        if (const int begin = peek().span.begin; mayBeList && peek().is("[")) {
            readList([&] { result.items.push_back(expression()); });
            result.list = {begin, previous().span.end};
        } else {
            result.value = expression();
        }
    }

    /// Reads [item, item, ...], which may end in a comma.
    void readList(const std::function<void()>& readItem) {
        expect("[");
        do {
            readItem();
        } while (accept(",") && !peek().is("]"));
        expect("]");
    }

    UnitAndRange unitAndRange(bool mayHaveRange = true) {
        UnitAndRange result{std::string(peek().kind == TokenKind::Unit ? take().text : "")};
        if (mayHaveRange && accept("in")) {
            expect("[");
            result.low = expression();
            expect(",");
            result.high = expression();
            expect("]");
        }
        return result;
    }

    void grid() {
        GridStatement result{{{newName()}}};
        if (peek().is("=") && peek(2).is("(")) {
            take();
            result.scheme = identifier();
            const Token& opening = take();
            result.pointCount = expression();
            expectClosing(opening);
            result.domain = unitAndRange();
        }
        if (result.domain.low.empty()) {
            throw source().error(result.subject.span, "syntax",
                                 "a grid has a kind, a number of points and two ends, as in grid " +
                                     result.subject.name + " = collocation(20) in [0, 1]");
        }
        add(std::move(result));
    }

    /// Reads left = right, and returns left - right.
    Expression difference() {
        const int begin = peek().span.begin;
        Expression terms = expression();
        const Span sign = peek().span;
        expect("=");
        std::ranges::move(expression(), std::back_inserter(terms));
        terms.push_back({TermKind::Operator, "-", 0, 2, sign, {begin, previous().span.end}});
        return terms;
    }

    void vars() {
        const std::vector<Identifier> names = nameList(&StatementParser::newName);
        VarStatement shared;
        if (accept("=")) {
            readValue(shared, names.size() == 1 && names.front().hasRange());
        }
        shared.domain = unitAndRange();
        for (const Identifier& name : names) {
            shared.subject = name;
            add(shared);
        }
    }

    template <UnitStatement::Type Type>
    void unit() {
        const std::string keyword(previous().text);
        UnitStatement result{{withIndices(identifier())}, Type};
        if (!accept(":")) {
            unexpected("':' and the streams, as in " + keyword + " mixer: F1, F2 -> F3,");
        }
        result.inlets = nameList(&StatementParser::newName);
        expect("->");
        result.outlets = nameList(&StatementParser::newName);
        result.flows = unitAndRange();
        add(std::move(result));
    }

    void components() {
        ComponentsStatement result;
        const bool isSum = peek(1).is("+");
        do {
            result.names.push_back(identifier());
        } while (accept(isSum ? "+" : ","));
        if (isSum) {
            expect("=");
            result.sum = expression();
        }
        result.fractions = unitAndRange();
        add(std::move(result));
    }

    void boundaryConditions() {
        const Identifier coordinate = identifier();
        expect("=");
        const Expression position = expression();
        expect(":");
        do {
            add(BoundaryStatement{{coordinate}, position, difference()});
        } while (accept(","));
    }

    void projection() {
        ProjectionStatement result{{identifier()}};
        expect("=");
        readList([&] {
            expect("[");
            result.states.push_back(withIndices(identifier()));
            expect(",");
            result.rows.push_back(restOfRow());
        });
        add(std::move(result));
    }

    /// Reads numbers up to and including a closing bracket.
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

    void function() {
        FunctionStatement result{{identifier()}};
        if (isReservedWord(result.subject.name)) {
            throw source().error(result.subject.span, "reserved-name",
                                 inQuotes(result.subject.name) + " is a word of the language");
        }
        const Token& opening = peek();
        expect("(");
        while (!peek().is(")") && (result.arguments.empty() || accept(","))) {
            // An argument may be called t: it then hides time.
            Identifier argument = peek().is("t") ? identifier() : newName();
            if (indexOfName(result.arguments, argument.name) >= 0) {
                throw source().error(argument.span, "named-twice",
                                     "the argument " + inQuotes(argument.name) + " is named twice");
            }
            if (sizeOf(result.arguments) == limits::arguments) {
                throw source().limitError(argument.span, "this function", limits::arguments, "argument");
            }
            result.arguments.push_back(std::move(argument));
        }
        expectClosing(opening);
        expect("=");
        result.body = expression();
        add(std::move(result));
    }

    void table() {
        std::vector<Identifier> names;
        do {
            names.push_back(newName());
        } while (sizeOf(names) < limits::tableColumns && accept(","));
        if (peek().is(",")) {
            throw source().limitError(peek().span, "this table", limits::tableColumns, "function");
        }
        expect("=");
        std::vector<std::vector<double>> columns(names.size() + 1);
        readList([&] { addRow(columns); });
        if (columns.front().front() == columns.front().back()) {
            throw source().error(previous().span, "too-little-data",
                                 "a table needs rows for two different arguments at least");
        }
        for (int i = 0; i < sizeOf(names); ++i) {
            add(FunctionStatement{
                {names[i]}, {{"x"}}, {}, std::make_shared<const Spline>(columns.front(), columns[i + 1])});
        }
    }

    void addRow(std::vector<std::vector<double>>& columns) {
        const Span start = peek().span;
        expect("[");
        const std::vector<double> row = restOfRow();
        const std::vector<double>& arguments = columns.front();
        if (row.size() != columns.size()) {
            throw source().error(start, "row-length",
                                 "each row needs " + counted(sizeOf(columns), "number") +
                                     ": the argument, and a value for each name");
        }
        if (sizeOf(arguments) == limits::tableRows) {
            throw source().limitError(start, "this table", limits::tableRows, "row");
        }
        const auto repeats = [](double value, const std::vector<double>& column) { return value == column.back(); };
        if (!arguments.empty() && row.front() <= arguments.back() && !std::ranges::equal(row, columns, repeats)) {
            throw source().error(start, "not-ascending",
                                 "the arguments must rise; only a whole row may be repeated, to make a corner");
        }
        for (int i = 0; i < sizeOf(row); ++i) {
            columns[i].push_back(row[i]);
        }
    }

    void event() {
        EventStatement result{expression()};
        expect(":");
        do {
            const Identifier target = withIndices(identifier());
            expect("=");
            result.assignments.push_back({{target}, expression()});
        } while (accept(","));
        add(std::move(result));
    }

    std::vector<Statement> statements_;
};

} // namespace

const std::vector<std::string>& statementKeywords() {
    static const std::vector<std::string> words = [] {
        std::vector<std::string> names = namesOf(StatementParser::keywords());
        names.emplace_back("for");
        return names;
    }();
    return words;
}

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

ParsedLine parseLine(const SourceText& source, std::vector<Token> tokens) {
    StatementParser parser(source, std::move(tokens));
    std::vector<Loop> loops = parser.loops();
    return {std::move(loops), parser.isAtEnd() ? std::vector<Statement>() : parser.restOfStatement()};
}

} // namespace retort
