#pragma once

#include "analyses/api/analysis.h"
#include "control/schedule_problem.h"
#include "control/scheduled_loop.h"

// What the kinds `tailor` and `optimal_schedule` share on the way to their schedule.
namespace retort {

/// Those that come before a kind's own, and those that come after.
OptionSpecs leadingScheduleOptions();
OptionSpecs trailingScheduleOptions();
OptionSpec rampOption();

/// The parameter, the handles and the limits. `model` is the request's with further lets. Throws InputError.
ScheduleDemand demandOf(const Request& request, const Model& model);

/// The detail of a schedule's ClosedLoop.
struct ScheduleDesign {
    ScheduledPlant plant;
    Range asked; ///< The range, of which the schedule may cover only a part.
    NameList show;
    std::optional<double> rampTime;
};

/// Traces the schedule. Throws Cancelled, or InputError if there is none. `goal` says what could not be met.
ScheduleDesign designSchedule(const Request& request, const Model& model, const ScheduleDemand& demand,
                              const NameList& usualShow, const std::string& goal);

ClosedLoop scheduledLoop(const ScheduleDesign& design, std::string text);

} // namespace retort
