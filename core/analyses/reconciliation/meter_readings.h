#pragma once

#include "analyses/api/analysis.h"
#include "data/steadiness.h"

// The measurements of a reconciliation, as the data and the options give them.
namespace retort {

enum class ReadingForm {
    Table,   ///< One row a meter.
    Window,  ///< One column a meter, summed up over some rows.
    History, ///< One column a meter, and each row on its own.
};

struct MeterReading {
    std::string name;
    std::string variable;
    double value = 0; ///< Less `bias`. In a history, that of the window.
    double sigma = 0;
    double bias = 0;
    double share = 0;    ///< If it is not zero, sigma is this share of each reading.
    SharedColumn column; ///< Null in a table.
    int count = 0;       ///< Of the readings in the window.
    Steadiness steadiness;
};

struct MeterReadings {
    ReadingForm form = ReadingForm::Table;
    std::vector<MeterReading> meters;
    std::vector<int> rows; ///< Those of the window.
    NameList unread;       ///< The meters that have no reading.
    NameList unusedColumns;
    Warnings warnings;
};

/// `measurements` and what goes with it.
OptionSpecs readingOptions();

/// Throws InputError.
MeterReadings meterReadingsOf(const Request& request);

/// "table", "window" or "history".
const std::string& nameOf(ReadingForm form);

} // namespace retort
