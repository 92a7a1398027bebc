#pragma once

#include "import/cells/field.h"

namespace retort::importing {

/// Whether the field holds mostly qualities that are known, as words or as OPC codes, or that were given as good.
bool holdsQualities(const Field& field, const ImportChoices& given);

/// Whether the field holds a machine's operating state, which says nothing about the quality of the readings.
bool holdsMachineStates(const Field& field, const ImportChoices& given);

/// Makes readings missing where their quality is not good, and reports once on all of them.
class QualityFilter {
public:
    explicit QualityFilter(ImportState& state) : state_(&state) {}

    void apply(Field qualities, const std::vector<Field*>& readings);
    void report() const;

private:
    std::vector<bool> verdictsOn(const Field& qualities);

    ImportState* state_;
    std::vector<std::string> columns_;
    std::vector<std::string> badQualities_;
    std::vector<std::string> unknownDropped_;
    std::vector<std::string> unknownKept_;
    long discarded_ = 0;
};

} // namespace retort::importing
