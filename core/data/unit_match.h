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
    /// Gives the range of its values. It is called only where the units do not determine the conversion.
    std::function<Range()> extent;
};

/// The column must outlive the result.
MeasuredQuantity quantityOf(const Column& column);

struct UnitMatch {
    UnitConversion conversion;
    std::string done;               ///< Such as "converted from °C to K"; empty if there is nothing to report.
    std::optional<Message> warning; ///< Set if a unit is not known. The numbers are then left unchanged.
    std::optional<Message> error;   ///< Set if the units have different dimensions.

    /// "'T' of 'plant' was converted from °C to K."
    std::string sentence(const std::string& column, const Dataset& data) const;
};

UnitMatch matchUnits(const MeasuredQuantity& readings, const MeasuredQuantity& target);

Column convertedColumn(const Column& column, const UnitConversion& conversion, const std::string& unit);

} // namespace retort
