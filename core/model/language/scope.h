#pragma once

#include "model/language/builtins.h"
#include "model/language/syntax.h"

#include <map>

namespace retort {

/// What a name stands for: a declaration, or as "T_zz" its derivative along a grid.
struct Meaning {
    const Statement* declaration = nullptr;
    const Statement* grid = nullptr;
    int order = 0;
};

enum class Callee {
    Unknown,
    Function,
    Builtin,
    Position, ///< A field or a let, taken at a position.
    OverGrid, ///< diff, integral, and min or max of one argument.
};

/// The names that a model declares. Values and functions do not share names: a call is told by its brackets.
class Scope {
public:
    /// Throws InputError for names that are declared twice, unknown, or called with the wrong number of arguments.
    Scope(const SourceText& source, const std::vector<Statement>& statements);

    const Statement* findValue(const std::string& name) const;
    const Statement* findFunction(const std::string& name) const;
    static const Builtin* findBuiltin(const std::string& name);

    Meaning meaningOf(const std::string& name) const;
    Callee calleeOf(const Term& call) const;

    /// The declaration or function that a term of `user` refers to; null if there is none.
    const Statement* usedBy(const Term& term, const Statement& user) const;

    /// Checks the names of an expression from outside the model. Throws InputError.
    void check(const Expression& expression) const;

    /// Constants, lets and functions, each after all that it uses. Throws InputError if one is defined through itself.
    std::vector<const Statement*> definitionsInOrder() const;

private:
    void declare(const Statement& statement, std::vector<Diagnostic>& errors);
    void checkNames(const Expression& expression, const std::vector<Identifier>& arguments,
                    std::vector<Diagnostic>& errors) const;
    void checkTargets(const Statement& statement, std::vector<Diagnostic>& errors) const;
    std::string faultOfName(const Term& term, const std::vector<Identifier>& arguments) const;
    std::string faultOfCall(const Term& term) const;

    const SourceText& source_;
    const std::vector<Statement>& statements_;
    std::map<std::string, const Statement*> values_;
    std::map<std::string, const Statement*> functions_;
    std::vector<const Statement*> grids_;
};

/// "parameter", "state" and so on.
std::string nounFor(StatementKind kind);

} // namespace retort
