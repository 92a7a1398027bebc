#pragma once

#include "model/language/source_text.h"

#include <functional>
#include <map>
#include <memory>
#include <span>
#include <tuple>
#include <variant>

namespace retort {

class Spline;

/// ArrayExpander replaces the last two kinds by the others.
enum class TermKind {
    Number,
    Name,
    Call,
    Operator,
    Element,   ///< An element of an array; its operands are the indices.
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
    Span span; ///< Includes the indices.
    std::vector<IndexRange> indices;

    /// Whether it stands for several elements, as u[1..N] does.
    bool hasRange() const;
};

struct Loop {
    Identifier counter;
    IndexRange range;
    Span header; ///< "i in 1..N:".
};

// Each statement of the language is a struct with two static members. `traits` describes it. `parts` lists the members
// that hold expressions or lists of names, so that loops are expanded and names are checked in them. A new statement
// needs such a struct, an entry in Statement::Form, a row in the table of statement_parser.cpp, and either an overload
// of Compiler::compile or a pass that rewrites it into other statements, as flowsheet.cpp does.

/// The loops in which a statement may stand. A declaration is rewritten when one of its elements gets a value of its
/// own, which is possible only if the `for` is on the same line.
enum class Repetition { AnyLoop, SameLine, Never };

struct StatementTraits {
    std::string_view noun; ///< What messages call the statement, with its article.
    Repetition repetition = Repetition::AnyLoop;
};

/// The optional end of a declaration: "K" in [250, 600]. Without a range, both ends are empty.
struct UnitAndRange {
    std::string unit;
    Expression low;
    Expression high;
    static constexpr std::tuple parts{&UnitAndRange::low, &UnitAndRange::high};
};

struct NamedStatement {
    Identifier subject; ///< The name that the statement declares or defines.
};

struct StatementOnGrid {
    Identifier grid; ///< Empty for a `let` that names no grid.
};

/// A statement whose subject can be used as a value in expressions.
struct Declaration : NamedStatement {
    UnitAndRange domain;
};

/// subject = value "unit" in [low, high]
struct ValueDeclaration : Declaration {
    Expression value;              ///< Empty for a `var` without a guess, and where there are `items`.
    std::vector<Expression> items; ///< A list of values. ArrayExpander deals them out, except those of a field.
    Span list;                     ///< The text of that list, with its brackets.
    Span valueText;                ///< The text of this element's value. ArrayExpander sets it.
    static constexpr std::tuple parts{&ValueDeclaration::value, &ValueDeclaration::domain, &ValueDeclaration::items};
};

struct ConstantStatement : ValueDeclaration {
    static constexpr StatementTraits traits{"a constant", Repetition::SameLine};
};

struct ParameterStatement : ValueDeclaration {
    static constexpr StatementTraits traits{"a parameter", Repetition::SameLine};
};

struct StateStatement : ValueDeclaration {
    static constexpr StatementTraits traits{"a state", Repetition::SameLine};
};

struct VarStatement : ValueDeclaration {
    static constexpr StatementTraits traits{"an algebraic unknown ('var')"};
};

struct LetStatement : ValueDeclaration, StatementOnGrid {
    static constexpr StatementTraits traits{"an algebraic variable ('let')"};
};

struct FieldStatement : ValueDeclaration, StatementOnGrid {
    static constexpr StatementTraits traits{"a field", Repetition::Never};
};

/// grid subject = scheme(pointCount) in [low, high]
struct GridStatement : Declaration {
    Identifier scheme;
    Expression pointCount;
    static constexpr StatementTraits traits{"a grid", Repetition::Never};
    static constexpr std::tuple parts{&GridStatement::pointCount, &GridStatement::domain};
};

/// fn subject(arguments) = body, or one column of a table.
struct FunctionStatement : NamedStatement {
    std::vector<Identifier> arguments;
    Expression body;
    std::shared_ptr<const Spline> table; ///< Takes the place of the body.
    static constexpr StatementTraits traits{"a function or a table", Repetition::Never};
    static constexpr std::tuple parts{&FunctionStatement::body};
};

/// subject' = rate
struct EquationStatement : NamedStatement {
    Expression rate;
    static constexpr StatementTraits traits{"a differential equation"};
    static constexpr std::tuple parts{&EquationStatement::rate};
};

struct Assignment {
    std::vector<Identifier> targets; ///< One as written; several once a range of indices is expanded.
    Expression value;
    static constexpr std::tuple parts{&Assignment::targets, &Assignment::value};
};

/// when condition: assignments
struct EventStatement {
    Expression condition;
    std::vector<Assignment> assignments;
    static constexpr StatementTraits traits{"an event"};
    static constexpr std::tuple parts{&EventStatement::condition, &EventStatement::assignments};
};

/// at grid = position: left = right
struct BoundaryStatement : StatementOnGrid {
    Expression position;
    Expression residual; ///< left - right
    static constexpr StatementTraits traits{"a boundary condition", Repetition::Never};
    static constexpr std::tuple parts{&BoundaryStatement::residual, &BoundaryStatement::position};
};

/// steady states: the quasi-steady-state assumption.
struct SteadyStatement {
    std::vector<Identifier> states;
    static constexpr StatementTraits traits{"a list of quasi-steady states", Repetition::SameLine};
    static constexpr std::tuple parts{&SteadyStatement::states};
};

/// project subject = [[state, row], ...]: a Galerkin projection onto the modes subject[1], subject[2]...
struct ProjectionStatement : NamedStatement {
    std::vector<Identifier> states;
    std::vector<std::vector<double>> rows; ///< For each state: its weight, its mean, and its entry in each mode.
    static constexpr StatementTraits traits{"a projection", Repetition::Never};
    static constexpr std::tuple parts{&ProjectionStatement::states};
};

/// balance left = right
struct BalanceStatement {
    Expression residual; ///< left - right
    std::string label;   ///< What messages call a balance that a flowsheet generates; otherwise empty.
    static constexpr StatementTraits traits{"a balance"};
    static constexpr std::tuple parts{&BalanceStatement::residual};
};

/// unit subject: inlets -> outlets "unit" in [low, high], and the same for a splitter or a reactor.
struct UnitStatement : NamedStatement {
    enum class Type { General, Splitter, Reactor };

    Type type = Type::General;
    std::vector<Identifier> inlets;
    std::vector<Identifier> outlets;
    UnitAndRange flows;
    static constexpr StatementTraits traits{"a flowsheet unit"};
    static constexpr std::tuple parts{&UnitStatement::flows, &UnitStatement::inlets, &UnitStatement::outlets};
};

/// components A, B or components A + B = sum
struct ComponentsStatement {
    std::vector<Identifier> names;
    Expression sum;
    UnitAndRange fractions;
    static constexpr StatementTraits traits{"the list of components", Repetition::Never};
    static constexpr std::tuple parts{&ComponentsStatement::sum, &ComponentsStatement::fractions,
                                      &ComponentsStatement::names};
};

/// The visitor of Statement::as.
template <class Type>
struct FormCast {
    Type* operator()(Type& form) const { return &form; }
    template <class Other>
        requires(!std::is_base_of_v<Type, Other>)
    Type* operator()(const Other& /*form*/) const {
        return nullptr;
    }
};

struct Statement {
    using Form =
        std::variant<ConstantStatement, ParameterStatement, StateStatement, VarStatement, LetStatement, FieldStatement,
                     GridStatement, FunctionStatement, EquationStatement, EventStatement, BoundaryStatement,
                     SteadyStatement, ProjectionStatement, BalanceStatement, UnitStatement, ComponentsStatement>;

    Form form;
    std::string description; ///< Its trailing comment.
    Span whole;              ///< Its text, without the comment.
    Span body;               ///< The same text without the loops before it.
    std::vector<Loop> loops; ///< The outermost first. ArrayExpander replaces them by `counters`.
    std::map<std::string, int> counters;
    bool isInstance = false; ///< ArrayExpander made it from text that stands for other statements too.

    /// The form as a Type, which may be a base such as Declaration; null if it is none.
    template <class Type>
    const Type* as() const {
        return std::visit(FormCast<const Type>(), form);
    }
    template <class Type>
    Type* as() {
        return std::visit(FormCast<Type>(), form);
    }
    template <class... Types>
    bool is() const {
        return ((as<Types>() != nullptr) || ...);
    }

    StatementTraits traits() const;

    // Each of these three is empty for a statement that has none.
    const Identifier& subject() const;
    std::span<const Identifier> arguments() const;
    /// What follows the '=' in a ValueDeclaration, a function or a differential equation.
    const Expression& rightSide() const;

    /// Visit each expression and each list of names among the `parts` of the form.
    void forEachPart(const std::function<void(const Expression&)>& onExpression,
                     const std::function<void(const std::vector<Identifier>&)>& onNames) const;
    void changeEachPart(const std::function<void(Expression&)>& onExpression,
                        const std::function<void(std::vector<Identifier>&)>& onNames);
};

template <class Type, class Action>
void forEachStatement(const std::vector<Statement>& statements, const Action& action) {
    for (const Statement& statement : statements) {
        if (statement.is<Type>()) {
            action(statement);
        }
    }
}

/// For each term of a postfix expression, the first term of the subexpression that it completes.
std::vector<int> startsOf(const Expression& expression);

} // namespace retort
