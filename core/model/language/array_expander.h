#pragma once

#include "model/graph/graph.h"
#include "model/language/syntax.h"

#include <optional>
#include <set>

namespace retort {

/// Expands loops, sums and arrays. Afterwards an element is an ordinary name, such as "u[3]". Every method throws
/// InputError.
class ArrayExpander {
public:
    /// `given` holds new values of constants; its other names are ignored. All three arguments must outlive the
    /// expander.
    ArrayExpander(const SourceText& source, const std::vector<Statement>& statements, const NamedValues& given);

    std::vector<Statement> statements();

    /// Expands an expression from outside the model, such as a time-varying input.
    Expression expression(const Expression& written);

private:
    using Counters = std::map<std::string, int>;
    struct Layout;

    void repeat(const Statement& statement, int loop, Counters& counters, std::vector<Statement>& out);
    void addElements(const Statement& statement, const Counters& counters, std::vector<Statement>& out);
    void expandParts(Statement& statement, const Counters& counters);
    std::vector<std::string> namesFor(const Identifier& identifier, const Counters& counters);
    void requireFreeName(const std::string& name, Span span, const Counters& counters) const;
    void count(Span span, int terms);

    Expression expand(const Expression& written, const Counters& counters);
    void append(const Layout& layout, int last, const Counters& counters, Expression& out);
    void appendElement(const Layout& layout, int last, const Counters& counters, Expression& out);
    void appendReduction(const Layout& layout, int last, Counters counters, Expression& out);
    void appendConditional(const Layout& layout, int last, const Counters& counters, Expression& out);

    int indexAt(const Layout& layout, int last, const Counters& counters);
    int indexOf(const Expression& written, const Counters& counters);
    std::optional<double> valueOf(const Expression& expanded, const NamedValues& arguments);
    std::optional<double> valueOfCall(const Term& term, std::span<const double> operands);
    std::optional<double> valueOfConstant(const Term& term);

    const SourceText& source_;
    const std::vector<Statement>& written_;
    const NamedValues& given_;
    std::set<std::string> declared_;
    std::map<std::string, const FunctionStatement*> functions_;
    std::multimap<std::string, const Statement*> unreadConstants_; ///< Keyed by the name without its indices.
    std::map<std::string, Expression> constants_;
    NamedValues known_;
    Graph scratch_;
    int depth_ = 0;
    int terms_ = 0;
    int statementCount_ = 0;
};

} // namespace retort
