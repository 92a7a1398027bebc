#pragma once

#include "analyses/reconciliation/meter_readings.h"
#include "reconciliation/gross_errors.h"

namespace retort {

/// The options that balanceStudyOf reads.
OptionSpecs balanceStudyOptions();

/// A model's balances with its measurements. The meters are those of the readings, followed by the priors.
struct BalanceStudy {
    MeterReadings readings;
    BalanceSystem system;
    Measurements measurements;
    NameList unreadAside; ///< Set aside by name, though they have no reading now.

    const Variable& variableOf(const Meter& meter) const { return system.quantities()[meter.quantity]; }
    NameList meterNames(const std::vector<int>& meters) const;
};

/// Throws InputError.
BalanceStudy balanceStudyOf(const Request& request);

/// "redundant" and so on.
std::string nameOf(VariableClass kind);

} // namespace retort
