#pragma once

#include "model/graph/equations.h"
#include "model/language/syntax.h"

namespace retort {

/// Changes to the declarations of a model's text, which are known by name: an array's elements too. A statement that
/// declares several elements becomes one line for each, if it cannot hold a change to one. A field one of whose
/// points gets a value starts from a list.
class StatementEdits {
public:
    /// `constants` are new values, which may change the sizes of arrays. Throws InputError.
    StatementEdits(const ModelSource& source, const NamedValues& constants);

    /// With loops and arrays written out.
    const std::vector<Statement>& statements() const { return statements_; }

    /// Of a constant, parameter or state, which for the point of a field is the field's; null if there is none.
    const Statement* declarationOf(const std::string& name) const;

    /// The span lies in the body of that declaration. A later change of one span replaces an earlier one.
    void replace(const std::string& name, Span span, std::string text);

    std::string text() const;

private:
    using Changes = std::map<int, std::pair<Span, std::string>>;

    int statementOf(const std::string& name) const;
    std::string lineOf(int statement) const;
    std::vector<std::pair<Span, std::string>> listsOfFields() const;

    std::string text_;
    ModelSource source_;
    std::map<int, std::map<std::string, std::string>> pointValues_; ///< By statement, and then by name.
    std::vector<Statement> statements_;
    std::map<std::string, int> declarations_;
    std::map<int, Changes> changes_; ///< By statement, and then by where they begin.
};

} // namespace retort
