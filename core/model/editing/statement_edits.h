#pragma once

#include "model/graph/equations.h"

namespace retort {

struct Statement;

/// Edits the declarations in a model's text, which are addressed by name. If a statement declares several elements and
/// cannot hold a change to just one, it is rewritten as one line for each. If one point of a field gets a value, the
/// field's initial value becomes a list.
class StatementEdits {
public:
    /// `constants` are new values, which may change the sizes of arrays. Throws InputError.
    StatementEdits(const ModelSource& source, const NamedValues& constants);

    /// The statements, with loops and arrays expanded.
    const std::vector<Statement>& statements() const { return *statements_; }

    /// The declaration of a constant, a parameter, a state, or the field that a point belongs to; null if there is
    /// none.
    const Statement* declarationOf(const std::string& name) const;

    /// `span` must lie in the body of the declaration of `name`. A later change of one span replaces an earlier one.
    void replace(const std::string& name, Span span, std::string text);

    std::string text() const;

private:
    using Changes = std::map<int, std::pair<Span, std::string>>;

    int statementOf(const std::string& name) const;
    std::string lineOf(int statement) const;
    std::vector<std::pair<Span, std::string>> listsOfFields() const;

    ModelSource source_;
    std::map<int, std::map<std::string, std::string>> pointValues_; ///< By statement, and then by name.
    std::shared_ptr<const std::vector<Statement>> statements_;      ///< A pointer keeps syntax.h out of this header.
    std::map<std::string, int> declarations_;
    std::map<int, Changes> changes_; ///< By statement, and then by where they begin.
};

} // namespace retort
