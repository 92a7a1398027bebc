#pragma once

#include "analyses/api/analysis.h"
#include "data/steadiness.h"
#include "reconciliation/gross_errors.h"

// The measurements of a reconciliation, as the data and the options give them.
namespace retort {

enum class ReadingForm {
    Table,   ///< A row for each meter.
    Window,  ///< A column for each meter, averaged over some rows.
    History, ///< A column for each meter, with each row reconciled on its own.
};

struct MeterReading {
    std::string name;
    std::string variable;
    double value = 0; ///< After subtracting `bias`. In a history, the average of all rows.
    double sigma = 0;
    double bias = 0;
    double share = 0;    ///< If it is not zero, sigma is this share of each reading.
    SharedColumn column; ///< Null in a table.
    int count = 0;       ///< The number of readings in the window.
    Steadiness steadiness;
};

struct MeterReadings {
    ReadingForm form = ReadingForm::Table;
    std::vector<MeterReading> meters;
    std::vector<int> rows; ///< The rows of the data that are used.
    NameList unread;       ///< The meters that have no reading.
    NameList unusedColumns;
    Warnings warnings;
};

/// The option `measurements`, and those that say how to read it.
OptionSpecs readingOptions();

/// Throws InputError.
MeterReadings meterReadingsOf(const Request& request);

/// "table", "window" or "history".
const std::string& nameOf(ReadingForm form);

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
