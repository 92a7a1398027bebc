#pragma once

#include "analyses/api/analysis.h"

// Variables that are formulas over a model's names, evaluated row by row on a table of its states.
namespace retort {

struct AuxiliaryVariable {
    std::string name;
    std::string formula;
};

using AuxiliarySet = std::vector<AuxiliaryVariable>;

/// In the order of their names, with x10 after x9.
AuxiliarySet auxiliarySetOf(const NamedTexts& formulas);

/// Named x1, x2...
AuxiliarySet numberedSet(const NameList& formulas);

NamedTexts formulasOf(const AuxiliarySet& set);

class AuxiliaryFormulas {
public:
    /// Throws InputError, at the place of `option`.
    AuxiliaryFormulas(const Request& request, AuxiliarySet set, std::string option);

    /// A state, a parameter or t takes the column of its name. Other parameters keep the model's values, and a state
    /// without a column must be in `set`. Throws InputError.
    std::vector<SharedColumn> on(const Dataset& data) const;

    /// The state, or t, that the formula needs and the data lacks; empty if there is none.
    std::string lackOf(int variable, const Dataset& data) const;

    /// Whether the formula uses this parameter or state, be it through lets.
    bool uses(int variable, const std::string& name) const;

    const AuxiliarySet& set() const { return set_; }

private:
    NameList leavesOf(int variable) const;

    const Request& request_;
    AuxiliarySet set_;
    std::string option_;
    std::shared_ptr<const Model> model_;
    NodeIds nodes_;
};

/// Sets from the additive terms of the equations: "terms" has each alone, and "balances" the sum of each equation's
/// gains and that of its losses. What either table cannot give, what is negligible, and what repeats others is left
/// out.
std::map<std::string, AuxiliarySet> proposedSets(const Request& request, const Dataset& model, const Dataset& process);

} // namespace retort
