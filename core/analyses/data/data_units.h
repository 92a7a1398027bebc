#pragma once

#include "analyses/api/analysis.h"
#include "data/unit_match.h"

// Where data meets a model or other data. Each conversion goes into the request's log, and units that cannot be
// converted throw InputError at `option`.
namespace retort {

/// An output or a parameter of the request's model. The request must outlive it.
MeasuredQuantity quantityOfModel(const Request& request, const std::string& variable);

/// `whereWritten` tells where the unit of the readings can be corrected, if that is not in the data's `units`.
UnitConversion conversionOf(const Request& request, const Dataset& data, const MeasuredQuantity& readings,
                            const MeasuredQuantity& target, const std::string& option,
                            const std::string& whereWritten = {});

/// The column itself if its numbers need no change.
SharedColumn inUnitOf(const Request& request, const Dataset& data, const SharedColumn& column,
                      const MeasuredQuantity& target, const std::string& option);

/// The column in the unit of the model's variable.
SharedColumn inModelUnit(const Request& request, const Dataset& data, const SharedColumn& column,
                         const std::string& variable, const std::string& option);

using InputColumns = std::map<std::string, SharedColumn>;

/// For each parameter or state in the option `inputs`, its column of `data` in the model's unit.
InputColumns inputColumnsOf(const Request& request);

/// What the units of a model say of its t.
struct ImpliedTime {
    NameList candidates; ///< Each unit once.
    /// There is one, and rates give it. A span of time or a watt alone may be converted in the equations.
    bool isCertain = false;
};

ImpliedTime impliedTimeOf(const Model& model);

} // namespace retort
