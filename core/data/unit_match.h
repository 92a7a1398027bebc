#pragma once

#include "data/dataset.h"
#include "support/basics.h"
#include "units/units.h"

#include <functional>

// Brings readings into the unit of what they are compared with: a model's variable, or a column of another table.
namespace retort {

struct MeasuredQuantity {
    std::string name;
    std::string unit;
    /// The values that it takes. Asked for only where the units leave the conversion open.
    std::function<Range()> extent;
};

/// The column must outlive it.
MeasuredQuantity quantityOf(const Column& column);

struct UnitMatch {
    UnitConversion conversion;
    std::string done;  ///< "converted from °C to K"; empty if there is nothing to say.
    std::string doubt; ///< Set if a unit is not understood. The numbers then stay.
    std::string fault; ///< Set if the two are different kinds of quantity.
};

UnitMatch matchUnits(const MeasuredQuantity& readings, const MeasuredQuantity& target);

Column convertedColumn(const Column& column, const UnitConversion& conversion, const std::string& unit);

} // namespace retort
