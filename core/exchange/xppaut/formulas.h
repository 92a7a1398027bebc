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

    /// Writes the right-hand side of a definition, and remembers what it uses.
    Written define(const Definition& definition, const Replacements& arguments = {});

    /// Writes `expression` with the `current` values in place of states or t. A function that uses one of them is
    /// expanded, so all functions must have been defined.
    Written withValues(const Expression& expression, const Replacements& current);

    /// The keys of all names that a definition or an expression uses, "t" included, directly or through definitions of
    /// the given kinds. All those definitions must have been written with `define`.
    std::set<std::string> usedBy(const Definition& definition, const std::set<DefinitionKind>& through);
    std::set<std::string> usedBy(const Expression& expression, const std::set<DefinitionKind>& through);

    /// Whether a global sets this parameter, which makes it a state.
    bool isSwitched(const Definition& parameter) const { return switched_.contains(&parameter); }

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
    Written writeQuantity(const Definition& declaration, const Context& context);
    Written writeChain(const Expression& chain, const Context& context);
    Written writeCall(const Expression& call, const Context& context);
    Written writeOwnCall(const Expression& call, const Definition& function, const Context& context);
    Written writeSum(const Expression& sum, const Context& context);
    Written writeShift(const Expression& shift, const Context& context);
    Written writeRemainder(const std::vector<Written>& operands);
    std::vector<Written> writeOperands(const Expression& expression, const Context& context);
    double wholeValue(const Expression& expression, const Context& context, const std::string& what);
    std::set<std::string> closureOf(const std::set<std::string>& direct, const std::set<DefinitionKind>& through,
                                    Position position);
    void countTerms(int terms, Position position);

    Symbols& symbols_;
    Notes& notes_;
    double startTime_;
    std::string startTimeName_;
    std::string remainderName_;
    std::set<const Definition*> switched_;
    std::set<const Definition*> summingFunctions_;
    std::map<const Definition*, std::set<std::string>> uses_;
    std::map<const Definition*, Written> definitions_;
    int depth_ = 0;
    int terms_ = 0;
};

} // namespace retort::xpp
