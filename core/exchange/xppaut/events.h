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
    std::vector<std::string> eventsFor(const Global& global);

private:
    const Definition& stateNamed(const Name& name) const;
    std::vector<const Definition*> assign(const Global& global, Replacements& values);
    void checkCrossingBothWays(const Global& global, const Replacements& values);

    const Symbols& symbols_;
    FormulaWriter& formulas_;
    Notes& notes_;
};

} // namespace retort::xpp
