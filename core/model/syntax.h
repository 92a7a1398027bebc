#pragma once

#include "model/source_text.h"
#include "numerics/spline.h"

#include <memory>

namespace retort {

enum class TermKind { Number, Name, Call, Operator };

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

struct Identifier {
    std::string name;
    Span span;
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
};

} // namespace retort
