#pragma once

#include "model/source_text.h"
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

enum class StatementKind { Constant, Parameter, State, Let, Function, Equation, Event };

struct Statement {
    StatementKind kind = StatementKind::Constant;
    Identifier subject; ///< What is declared or differentiated; nothing for an event.
    Expression value;   ///< For an event, its condition.
    std::string unit;
    Expression low; ///< Empty without a range.
    Expression high;
    std::string description;
    std::vector<Identifier> arguments;
    std::vector<Assignment> assignments;
    std::shared_ptr<const Spline> table; ///< For a function that is a column of a table, in place of `value`.
    Span whole;                          ///< Without its comment.
    Span body;                           ///< The same, without the loops before it.
    Span list;                           ///< The brackets around `items`.
    Span written;                        ///< The text of `value`.

    // Only before ArrayExpander.
    std::vector<Loop> loops;       ///< The outermost first.
    std::vector<Expression> items; ///< In place of `value`, one for each element.

    // Only after it.
    std::map<std::string, int> counters;
    bool isInstance = false; ///< Its text stands for other statements too.

    bool isRepeated() const {
        return !loops.empty() ||
               std::ranges::any_of(subject.indices, [](const IndexRange& index) { return !index.last.empty(); });
    }
};

} // namespace retort
