#pragma once

#include "exchange/xppaut/statements.h"

#include <map>

namespace retort::xpp {

/// The names of a file, and what they are called in the model. The statements must outlive it.
class Symbols {
public:
    Symbols(const std::vector<Statement>& statements, Notes& notes);

    /// The declaration of anything but an aux, which formulas cannot use; null if there is none.
    const Statement* find(const std::string& key) const;

    /// Throws if `name` is not declared, calling it an unknown `noun`.
    const Statement& require(const Name& name, const std::string& noun) const;

    /// Empty for an aux that only shows the quantity of the same name.
    const std::string& modelName(const Statement& declaration) const { return modelNames_.at(&declaration); }

    /// What shift(base, offset) means; null if that is past the end.
    const Statement* shifted(const Statement& base, double offset) const;

    /// The model's name for an argument of a function.
    std::string argumentName(const Name& argument);

    /// A legal name like `wanted` that nothing else has.
    std::string freshName(std::string_view wanted);

private:
    void declare(const Statement& statement);
    std::string chooseName(const Statement& statement);

    std::map<std::string, const Statement*> declarations_;
    std::map<const Statement*, std::string> modelNames_;
    std::set<std::string> takenKeys_;
    std::set<std::string> auxiliaryKeys_;
    std::map<std::string, int> lastSuffixes_;
    /// XPPAUT keeps states and then fixed quantities in one row, and all that is constant in another.
    std::vector<const Statement*> variables_;
    std::vector<const Statement*> constants_;
    std::map<const Statement*, int> slots_;
};

} // namespace retort::xpp
