#pragma once

#include "model/evaluation/kernel.h"
#include "support/diagnostic.h"

namespace retort {

/// An expression of the model language over the columns of a table.
struct ColumnFormula {
    /// The columns that it uses, in the order in which the kernel takes them as its states.
    std::vector<std::string> operands;
    /// Whether it uses `t`, which is the kernel's time unless a column has that name.
    bool usesTime = false;
    std::shared_ptr<const Kernel> kernel;
};

/// A column name that is not a plain word must stand in double quotes, unless it only has points in it, as TI101.PV
/// does. Throws InputError.
ColumnFormula compileColumnFormula(const std::string& text, const std::vector<std::string>& columns,
                                   const Place& place);

/// The name as a formula must write it.
std::string nameInFormula(const std::string& column);

} // namespace retort
