#pragma once

#include "model/graph/equations.h"
#include "model/language/syntax.h"

#include <set>

namespace retort {

/// Writes out loops, sums and the elements of arrays, which from then on are ordinary names such as "u[3]". All of it
/// throws InputError.
class ArrayExpander {
public:
    /// `given` has new values of constants; other names in it are passed over. All three must outlive the expander.
    ArrayExpander(const SourceText& source, const std::vector<Statement>& statements, const NamedValues& given);

    std::vector<Statement> statements();

    /// For an expression from outside the model.
    Expression expression(const Expression& written);

private:
    using Counters = std::map<std::string, int>;
    struct Layout;

    void repeat(const Statement& statement, int loop, Counters& counters, std::vector<Statement>& out);
    void addElements(const Statement& statement, const Counters& counters, std::vector<Statement>& out);
    Statement instance(const Statement& statement, const Counters& counters, std::string name, const Expression& value);
    std::vector<std::string> namesFor(const Identifier& identifier, const Counters& counters);
    void requireFreeName(const std::string& name, Span span, const Counters& counters) const;
    void count(Span span, int terms);

    Expression expand(const Expression& written, const Counters& counters);
    void append(const Layout& layout, int last, const Counters& counters, Expression& out);
    void appendElement(const Layout& layout, int last, const Counters& counters, Expression& out);
    void appendReduction(const Layout& layout, int last, Counters counters, Expression& out);
    void appendChoice(const Layout& layout, int last, const Counters& counters, Expression& out);

    int wholeNumberOf(const Expression& expanded, Span span);
    std::optional<double> valueOf(const Expression& expanded, const NamedValues& arguments);
    std::optional<double> valueOfCall(const Term& term, std::span<const double> operands);
    std::optional<double> valueOfConstant(const Term& term);

    const SourceText& source_;
    const std::vector<Statement>& written_;
    const NamedValues& given_;
    std::set<std::string> declared_;
    std::map<std::string, const Statement*> functions_;
    std::multimap<std::string, const Statement*> unreadConstants_; ///< By the name before any index.
    std::map<std::string, Expression> constants_;
    NamedValues known_;
    Graph scratch_;
    int depth_ = 0;
    int terms_ = 0;
    int statementCount_ = 0;
};

/// For each term of a postfix expression, the first term of the subexpression that it completes.
std::vector<int> startsOf(const Expression& expression);

bool hasArrays(const Equations& equations);

/// "u" for "u[3]", and for "u".
std::string arrayOf(const std::string& name);

} // namespace retort
