#include "exchange/xppaut/expression.h"

#include <array>

namespace retort::xpp {
namespace {

/// XPPAUT has only three levels, each read from left to right: a^b^c is (a^b)^c, and a+b<c is a+(b<c).
enum class Level { Sum, Product, Power };

struct Operator {
    std::string_view written;
    std::string_view meant;
    Level level = Level::Sum;
};

/// Longer spellings come first.
constexpr auto operators = std::to_array<Operator>({{"**", "^", Level::Power},
                                                    {"<=", "<=", Level::Power},
                                                    {">=", ">=", Level::Power},
                                                    {"==", "==", Level::Power},
                                                    {"!=", "!=", Level::Power},
                                                    {"<", "<", Level::Power},
                                                    {">", ">", Level::Power},
                                                    {"^", "^", Level::Power},
                                                    {"*", "*", Level::Product},
                                                    {"/", "/", Level::Product},
                                                    {"&", "and", Level::Product},
                                                    {"+", "+", Level::Sum},
                                                    {"-", "-", Level::Sum},
                                                    {"|", "or", Level::Sum}});

bool isArithmetic(std::string_view symbol) {
    return symbol.find_first_of("+-*/^") == 0;
}

/// Counts the operators of one bracket that other languages would group differently.
struct Mixture {
    int arithmetic = 0;
    int comparisons = 0;
};

class XppExpressionReader {
public:
    XppExpressionReader(Cursor& cursor, Notes& notes) : cursor_(cursor), notes_(notes) {}

    Expression expression() {
        const Position position = cursor_.position();
        Mixture mixture;
        Expression result = chain(Level::Sum, mixture, true);
        if (mixture.arithmetic > 0 && mixture.comparisons > 0) {
            notes_.addLine("comparison-precedence",
                           "as in XPPAUT, comparisons bind tighter than arithmetic, so a+b<c means a+(b<c)", position);
        }
        return result;
    }

private:
    const Operator* takeOperator(Level level) {
        const auto* found = std::ranges::find_if(
            operators, [this](const Operator& candidate) { return cursor_.rest().starts_with(candidate.written); });
        if (found == operators.end() || found->level != level) {
            return nullptr;
        }
        cursor_.advance(sizeOf(found->written));
        return found;
    }

    Expression chain(Level level, Mixture& mixture, bool startsTerm) {
        Expression result{.kind = ExpressionKind::Chain, .name = {{}, cursor_.position()}};
        result.operands.push_back(link(level, mixture, startsTerm));
        while (const Operator* symbol = takeOperator(level)) {
            if (isArithmetic(symbol->meant)) {
                mixture.arithmetic += level != Level::Power || !result.operators.empty() ? 1 : 0;
            } else {
                mixture.comparisons += level == Level::Power ? 1 : 0;
            }
            result.operators.push_back(symbol->meant);
            result.operands.push_back(link(level, mixture, level == Level::Sum));
        }
        return result.operators.empty() ? std::move(result.operands.front()) : std::move(result);
    }

    Expression link(Level level, Mixture& mixture, bool startsTerm) {
        return level == Level::Sum ? chain(Level::Product, mixture, startsTerm) : prefixed(level, mixture, startsTerm);
    }

    /// XPPAUT refuses a sign after an operator, as in x^-1. It is taken here, since its meaning is plain.
    Expression prefixed(Level level, Mixture& mixture, bool startsTerm) {
        const Position position = cursor_.position();
        cursor_.accept("+");
        const bool isNot = cursor_.atName() && Cursor(cursor_).name().key() == "not";
        if (isNot && !startsTerm) {
            throw errorAt(position, "unsupported",
                          "XPPAUT loses the operand before this 'not'; write (not(...)) in brackets");
        }
        if (!cursor_.accept(isNot ? "not" : "-")) {
            return level == Level::Power ? primary() : chain(Level::Power, mixture, false);
        }
        mixture.arithmetic += !isNot && level == Level::Product ? 1 : 0;
        Expression result{.kind = ExpressionKind::Prefix, .name = {{}, position}, .operators = {isNot ? "not" : "-"}};
        descend();
        result.operands.push_back(prefixed(level, mixture, false));
        --depth_;
        return result;
    }

    Expression primary() {
        const Position position = cursor_.position();
        if (const std::optional<double> number = cursor_.number()) {
            return {.name = {{}, position}, .number = *number};
        }
        if (cursor_.rest().starts_with('(')) {
            return std::move(bracketed(1).front());
        }
        if (!cursor_.atName()) {
            throw cursor_.unexpected("a number, a name or '('");
        }
        Name name = cursor_.name();
        if (name.key() == "i" && cursor_.accept("'")) {
            return {.kind = ExpressionKind::SumIndex, .name = std::move(name)};
        }
        if (cursor_.rest().starts_with('(')) {
            return call(name);
        }
        return {.kind = ExpressionKind::Name, .name = std::move(name)};
    }

    Expression call(const Name& name) {
        Expression result{.kind = ExpressionKind::Call, .name = name};
        const auto appendPart = [&](std::string_view word) {
            cursor_.expect(word);
            result.operands.push_back(std::move(bracketed(1).front()));
        };
        if (name.key() == "if") {
            result.operands = bracketed(1);
            appendPart("then");
            appendPart("else");
        } else if (name.key() == "sum") {
            result.operands = bracketed(2);
            appendPart("of");
        } else {
            result.operands = bracketed(std::nullopt);
        }
        return result;
    }

    /// Formulas between brackets and commas: `count` of them, or as many as there are.
    std::vector<Expression> bracketed(std::optional<int> count) {
        const Position opening = cursor_.position();
        descend();
        cursor_.expect("(");
        std::vector<Expression> items;
        items.push_back(expression());
        while (count ? sizeOf(items) < *count : cursor_.rest().starts_with(',')) {
            cursor_.expect(",");
            items.push_back(expression());
        }
        if (cursor_.atEnd()) {
            throw errorAt(opening, "syntax", "this '(' is never closed");
        }
        cursor_.expect(")");
        --depth_;
        return items;
    }

    void descend() {
        if (++depth_ > mostNesting) {
            throw limitError(cursor_.position(), "the nesting of this formula", mostNesting, "level");
        }
    }

    Cursor& cursor_;
    Notes& notes_;
    int depth_ = 0;
};

} // namespace

Expression readExpression(Cursor& cursor, Notes& notes) {
    return XppExpressionReader(cursor, notes).expression();
}

} // namespace retort::xpp
