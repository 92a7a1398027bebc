#pragma once

#include "exchange/xppaut/statements.h"

#include <map>

namespace retort::xpp {

/// The names of a file, and what they are called in the model. The definitions must outlive it.
class Symbols {
public:
    Symbols(const std::vector<Definition>& definitions, Notes& notes);

    /// The declaration of anything but an aux, which formulas cannot use; null if there is none.
    const Definition* find(const std::string& key) const;

    /// Throws if `name` is not declared, calling it an unknown `noun`.
    const Definition& require(const Name& name, const std::string& noun) const;

    /// Empty for an aux that only shows the quantity of the same name.
    const std::string& modelName(const Definition& declaration) const { return modelNames_.at(&declaration); }

    /// What shift(base, offset) means; null if that is past the end.
    const Definition* shifted(const Definition& base, double offset) const;

    /// The model's name for an argument of a function.
    std::string argumentName(const Name& argument);

    /// A legal name like `wanted` that nothing else has.
    std::string freshName(std::string_view wanted);

private:
    void declare(const Definition& definition);
    std::string chooseName(const Definition& definition);

    std::map<std::string, const Definition*> declarations_;
    std::map<const Definition*, std::string> modelNames_;
    std::set<std::string> takenKeys_;
    std::set<std::string> auxiliaryKeys_;
    std::map<std::string, int> lastSuffixes_;
    /// For shift: XPPAUT stores the states and then the fixed quantities in one array, and all constants in another.
    std::vector<const Definition*> variables_;
    std::vector<const Definition*> constants_;
    std::map<const Definition*, int> slots_;
};

} // namespace retort::xpp
