#pragma once

#include "model/language/builtins.h"
#include "model/language/syntax.h"

namespace retort {

/// What a name stands for: a declaration or, for a name such as "T_zz", its derivative of `order` along `grid`.
struct Meaning {
    const Statement* declaration = nullptr;
    const Statement* grid = nullptr;
    int order = 0;
};

enum class Callee {
    Unknown,
    Function,
    Builtin,
    Position, ///< The value of a field or an algebraic variable at a position.
    OverGrid, ///< diff, integral, and min or max of one argument.
};

/// The names that a model declares. A value and a function may have the same name, since a call has brackets.
class Scope {
public:
    /// Throws InputError for names that are declared twice, unknown, or called with the wrong number of arguments.
    Scope(const SourceText& source, const std::vector<Statement>& statements);

    const Statement* findValue(const std::string& name) const;
    const Statement* findFunction(const std::string& name) const;

    Meaning meaningOf(const std::string& name) const;
    Callee calleeOf(const Term& call) const;

    /// The declaration or function that a term of `user` refers to; null if there is none.
    const Statement* usedBy(const Term& term, const Statement& user) const;

    /// Checks the names of an expression from outside the model. Throws InputError.
    void check(const Expression& expression) const;

    /// Constants, algebraic variables and functions in topological order. Throws InputError for a circular definition.
    std::vector<const Statement*> definitionsInOrder() const;

private:
    class ErrorList;

    void declare(const Statement& statement, ErrorList& errors);
    void checkNames(const Expression& expression, std::span<const Identifier> arguments, ErrorList& errors) const;
    void checkTargets(const Statement& statement, ErrorList& errors) const;
    std::optional<Message> errorInTarget(const std::string& name, const std::string& rule) const;
    std::optional<Message> errorInName(const std::string& name, std::span<const Identifier> arguments) const;
    std::optional<Message> errorInCall(const Term& term) const;

    const SourceText& source_;
    const std::vector<Statement>& statements_;
    std::map<std::string, const Statement*> values_;
    std::map<std::string, const Statement*> functions_;
    std::vector<const Statement*> grids_;
};

} // namespace retort
