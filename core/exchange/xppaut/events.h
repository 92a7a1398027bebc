#pragma once

#include "exchange/xppaut/formulas.h"

namespace retort::xpp {

/// Writes what assigns to states: globals and initial values. All declarations must have been defined before.
class EventWriter {
public:
    EventWriter(const Symbols& symbols, FormulaWriter& formulas, Notes& notes)
        : symbols_(symbols), formulas_(formulas), notes_(notes) {}

    /// The initial value of each state and each parameter that becomes one.
    Replacements initialValues(const OdeFile& file);

    /// The `when` statements for a global.
    std::vector<std::string> eventsFor(const Statement& global);

private:
    const Statement& stateNamed(const Name& name) const;
    std::vector<const Statement*> assign(const Statement& global, Replacements& values);
    void checkCrossingBothWays(const Statement& global, const Replacements& values);

    const Symbols& symbols_;
    FormulaWriter& formulas_;
    Notes& notes_;
};

} // namespace retort::xpp
