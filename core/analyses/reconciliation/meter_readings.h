#pragma once

#include "analyses/api/analysis.h"
#include "data/steadiness.h"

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

} // namespace retort
