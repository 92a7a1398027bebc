#pragma once

#include "analyses/api/analysis.h"
#include "control/schedule_problem.h"
#include "control/scheduled_loop.h"

// What the kinds `tailor` and `optimal_schedule` share on the way to their schedule.
namespace retort {

/// The options that come before a kind's own, and those that come after.
OptionSpecs leadingScheduleOptions();
OptionSpecs trailingScheduleOptions();
OptionSpec rampOption();

/// Reads the parameter, the inputs and the limits. `model` is the request's with further outputs. Throws InputError.
ScheduleSpec scheduleSpecOf(const Request& request, const Model& model);

/// A schedule as one analysis hands it to another.
struct ScheduleDesign {
    ScheduledPlant plant;
    Range asked; ///< The requested range, of which the schedule may cover only a part.
    NameList show;
    std::optional<double> rampTime;
};

/// Traces the schedule. Throws Cancelled, or InputError if there is none. `goal` says what could not be met.
ScheduleDesign designSchedule(const Request& request, const Model& model, const ScheduleSpec& spec,
                              const NameList& usualShow, const std::string& variable);

ClosedLoop scheduledLoop(const ScheduleDesign& design, std::string text);

} // namespace retort
