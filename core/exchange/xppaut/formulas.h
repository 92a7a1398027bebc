#pragma once

#include "exchange/xppaut/symbols.h"
#include "exchange/xppaut/written.h"

namespace retort::xpp {

/// Formulas that stand in for names, by key.
using Replacements = std::map<std::string, Written>;

/// Writes XPPAUT's formulas in the model language, with sums and shifts written out.
class FormulaWriter {
public:
    FormulaWriter(const OdeFile& file, Symbols& symbols, Notes& notes);

    /// The right-hand side of a declaration, or the condition of a global. Remembers what it uses.
    Written define(const Statement& statement, const Replacements& arguments = {});

    /// `expression` once states or t have the `current` values. A function that uses one of them is written out, so
    /// all functions must have been defined.
    Written withValues(const Expression& expression, const Replacements& current);

    /// The keys of all that a defined statement uses, "t" included, itself or through statements of the given kinds.
    std::set<std::string> usedBy(const Statement& statement, const std::set<StatementKind>& through);

    /// Whether a global sets this parameter, which makes it a state.
    bool isSwitched(const Statement& parameter) const { return switched_.contains(&parameter); }

    /// Declarations that the formulas written so far rely on.
    std::vector<std::string> helpers() const;

private:
    struct Context {
        const Replacements& arguments;
        const Replacements& current;
        std::optional<int> sumIndex;
        std::set<std::string>& uses;
    };

    Written write(const Expression& expression, const Context& context);
    Written writeByKind(const Expression& expression, const Context& context);
    Written writeName(const Name& name, const Context& context);
    Written writeQuantity(const Statement& declaration, const Context& context);
    Written writeChain(const Expression& chain, const Context& context);
    Written writeCall(const Expression& call, const Context& context);
    Written writeOwnCall(const Expression& call, const Statement& function, const Context& context);
    Written writeSum(const Expression& sum, const Context& context);
    Written writeShift(const Expression& shift, const Context& context);
    Written writeRemainder(const std::vector<Written>& operands);
    std::vector<Written> writeOperands(const Expression& expression, const Context& context);
    double wholeValue(const Expression& expression, const Context& context, const std::string& what);
    void spend(int terms, Position position);

    Symbols& symbols_;
    Notes& notes_;
    double startTime_;
    std::string startTimeName_;
    std::string remainderName_;
    std::set<const Statement*> switched_;
    std::set<const Statement*> summingFunctions_;
    std::map<const Statement*, std::set<std::string>> uses_;
    std::map<const Statement*, Written> definitions_;
    int depth_ = 0;
    int terms_ = 0;
};

} // namespace retort::xpp
