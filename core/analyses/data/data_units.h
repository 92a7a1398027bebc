#pragma once

#include "analyses/api/analysis.h"
#include "data/unit_match.h"

// Converts columns to the units of a model or of other data. Each conversion goes into the request's log. Units that
// cannot be converted throw InputError at `option`.
namespace retort {

/// Describes an output or a parameter of the request's model. The request must outlive the result.
MeasuredQuantity quantityOfModel(const Request& request, const std::string& variable);

/// The conversion of the readings to the target's unit. `whereWritten` tells the user where to correct their unit, if
/// that is not in the data's `units`.
UnitConversion conversionOf(const Request& request, const Dataset& data, const MeasuredQuantity& readings,
                            const MeasuredQuantity& target, const std::string& option,
                            const std::string& whereWritten = {});

/// The column in the target's unit. It is the same column if its numbers need no change.
SharedColumn inUnitOf(const Request& request, const Dataset& data, const SharedColumn& column,
                      const MeasuredQuantity& target, const std::string& option);

/// The column in the unit of the model's variable.
SharedColumn inModelUnit(const Request& request, const Dataset& data, const SharedColumn& column,
                         const std::string& variable, const std::string& option);

using InputColumns = std::map<std::string, SharedColumn>;

/// For each parameter or state in the option `inputs`, its column of `data` in the model's unit.
InputColumns inputColumnsOf(const Request& request);

/// The units of time that a model's other units suggest for its t.
struct ImpliedTime {
    NameList candidates; ///< Each unit appears once.
    /// There is only one candidate, and it comes from rates. A duration or a power alone is not conclusive, since the
    /// equations may convert it.
    bool isCertain = false;
};

ImpliedTime impliedTimeOf(const Model& model);

} // namespace retort
