#pragma once

#include "analyses/api/analysis.h"
#include "estimation/observations.h"

// The readings of an estimator, as its data and options give them. All throw InputError.
namespace retort {

void requireRoomForRows(const Request& request, double rows, const std::string& option);

/// `usual`, one number a sensor, with those that an option gives.
Vector sensorNumbers(const Request& request, const std::string& option, Vector usual);

struct LoggedReadings {
    ObservationLog log;
    std::map<std::string, Numbers> truths; ///< For each name in `truth`, one value a row.
};

/// Notes in `result` what was read and what was left out.
LoggedReadings readLog(const Request& request, Result& result);

} // namespace retort
