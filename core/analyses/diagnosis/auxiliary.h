#pragma once

#include "analyses/api/analysis.h"

// Auxiliary variables are formulas over a model's names, which are evaluated row by row on a table of its states.
namespace retort {

struct AuxiliarySet {
    NameList names;
    NameList formulas;

    /// The value of the option `auxiliary` that gives this set.
    NamedTexts asOption() const;
};

/// In the order of their names, with x10 after x9.
AuxiliarySet auxiliarySetOf(const NamedTexts& formulas);

/// Names the formulas x1, x2 and so on.
AuxiliarySet numberedSet(const NameList& formulas);

/// A state, a parameter or t is read from the column of its name. Other parameters keep the model's values, and a state
/// without a column must be in the option `set`. Throws InputError, at the place of `option`.
std::vector<SharedColumn> auxiliaryColumns(const Request& request, const AuxiliarySet& set, const std::string& option,
                                           const Dataset& data);

/// Two sets made from the additive terms of the equations: "terms" has each term alone, and "balances" the sum of each
/// equation's sources and that of its sinks. Unmeasured, negligible and redundant ones are left out.
std::map<std::string, AuxiliarySet> proposedSets(const Request& request);

} // namespace retort
