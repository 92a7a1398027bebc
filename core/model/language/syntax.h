#pragma once

#include "model/language/source_text.h"
#include "numerics/spline.h"

#include <map>
#include <memory>

namespace retort {

/// ArrayExpander writes out the last two kinds.
enum class TermKind {
    Number,
    Name,
    Call,
    Operator,
    Element,   ///< Of an array; its operands are the indices.
    Reduction, ///< A sum, min or max; its operands are the counter's name, its first and last value, and the item.
};

/// One step of an expression in postfix order: it takes `operands` values and leaves one.
struct Term {
    TermKind kind = TermKind::Number;
    std::string text; ///< The name, the function, or the operator's symbol.
    double number = 0;
    int operands = 0;
    Span token;
    Span whole; ///< The subexpression that this term completes.
};

/// Postfix order lets every later stage work in a loop, however long the expression is.
using Expression = std::vector<Term>;

struct IndexRange {
    Expression first;
    Expression last; ///< Empty for a single index.
};

struct Identifier {
    std::string name;
    Span span; ///< With the indices.
    std::vector<IndexRange> indices;
};

struct Loop {
    Identifier counter;
    IndexRange range;
    Span header; ///< "i in 1..N:".
};

struct Assignment {
    Identifier target;
    Expression value;
};

enum class StatementKind {
    Constant,
    Parameter,
    State,
    Let,
    Function,
    Equation,
    Event,
    Grid,
    Field,
    Condition,
    Steady,
    Projection,
    Var,
    Balance,
    Unit,
    Components
};

struct Statement {
    StatementKind kind = StatementKind::Constant;
    Identifier subject; ///< What is declared or differentiated, or the modes of a projection.
    /// The scheme of a grid; the grid of a field, of a boundary condition, or of a let that names it; the keyword of a
    /// unit.
    Identifier qualifier;
    /// For an event, its condition; for a grid, the number of points; for a boundary condition or a balance, what is to
    /// be zero; for components, their sum if it is given.
    Expression value;
    std::string unit;
    Expression low; ///< Empty without a range. For a boundary condition, its position.
    Expression high;
    std::string description;
    std::vector<Identifier> arguments;
    /// Without values, the states that are steady or projected, and components. Of a unit, its streams, with 1 for an
    /// inlet and -1 for an outlet.
    std::vector<Assignment> assignments;
    std::vector<std::vector<double>> rows; ///< Of a projection, one for each state.
    std::shared_ptr<const Spline> table;   ///< For a function that is a column of a table, in place of `value`.
    Span whole;                            ///< Without its comment.
    Span body;                             ///< The same, without the loops before it.
    Span list;                             ///< The brackets around `items`.
    Span written;                          ///< The text of `value`.

    // Only before ArrayExpander.
    std::vector<Loop> loops;       ///< The outermost first.
    std::vector<Expression> items; ///< In place of `value`, one for each element. A field keeps them.

    // Only after it.
    std::map<std::string, int> counters;
    bool isInstance = false; ///< Its text stands for other statements too.

    /// Whether it gives its subject a value, and so a meaning as a name.
    bool isDeclaration() const {
        return kind == StatementKind::Constant || kind == StatementKind::Parameter || kind == StatementKind::State ||
               kind == StatementKind::Let || kind == StatementKind::Grid || kind == StatementKind::Field ||
               kind == StatementKind::Var;
    }

    bool isRepeated() const {
        return !loops.empty() ||
               std::ranges::any_of(subject.indices, [](const IndexRange& index) { return !index.last.empty(); });
    }
};

} // namespace retort
