#include "import/layout/column_units.h"

#include "import/cells/vocabulary.h"
#include "support/text.h"
#include "units/heading.h"
#include "units/units.h"

#include <cmath>

namespace retort::importing {
namespace {

/// Whether the seeming unit is only a label. "c (A)" beside "c (B)" is not in amperes, nor "T (min)" beside "T (max)"
/// in minutes.
bool isOneOfASet(const Field& field, std::string_view unit, const Fields& fields) {
    const std::string stem = field.name.substr(0, field.name.rfind(unit));
    const bool mayBeLabel = (unit.size() == 1 && unit != "K" && unit != "%") || unit == "min";
    return mayBeLabel && std::ranges::any_of(fields, [&](const Field& other) {
               return other.name.starts_with(stem) && splitHeading(other.name).unit.size() < 2 &&
                      other.name.find(unit, stem.size()) != stem.size();
           });
}

std::string unitOfHeading(const Field& field, bool isTime, const Fields& fields) {
    const std::string_view unit = splitHeading(field.heading.empty() ? field.name : field.heading).unit;
    if (!unit.empty()) {
        return !isTime && isOneOfASet(field, unit, fields) ? "" : std::string(unit);
    }
    // A description, or a heading that is merged over several names, may end in the unit.
    const bool endsInUnit = field.description.ends_with(')') || field.description.ends_with(']');
    return isTime ? timeUnitOfHeading(field.name) : std::string(endsInUnit ? splitHeading(field.description).unit : "");
}

} // namespace

void settleUnits(Fields& fields, int time, ImportState& state) {
    for (int i = 0; i < sizeOf(fields); ++i) {
        Field& field = fields[i];
        if (field.kind != Kind::Number) {
            continue;
        }
        const Findings& found = field.found;
        field.unit = found.cellUnit.empty() || !field.takesCellUnits ? field.unit : found.cellUnit;
        // The row of units may start with its own label, or with that of the time.
        const bool isLabel = i == time && (namesRole(field.unit, Role::Unit) || namesRole(field.unit, Role::Time)) &&
                             !secondsIn(field.unit);
        field.unit = field.unit.empty() || isLabel ? unitOfHeading(field, i == time, fields) : field.unit;
        // 81 % under "mol/mol" is still a percentage.
        if (found.percents > 0 &&
            (field.unit.empty() || unitConversion("%", field.unit).value_or(UnitConversion()).changesNumbers())) {
            field.unit = "%";
        }
        const auto isReading = [](double value) { return !std::isnan(value); };
        field.hasMixedPercents = found.percents > 0 && found.percents < std::ranges::count_if(field.values, isReading);
        if (field.hasMixedPercents) {
            state.warn("mixed-percents",
                       "only some numbers of " + inQuotes(field.name) + " have a percent sign; 5 % was read as 5");
        }
    }
}

} // namespace retort::importing
