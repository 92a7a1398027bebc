#pragma once

#include "analyses/control/design_views.h"
#include "analyses/control/schedule_design.h"
#include "control/rivals.h"

// A schedule and its closed loops as figures, tables and words.
namespace retort {

const Parameter& parameterOf(const ScheduleDesign& design);

/// "th_in from 0 to 0.6 and from 0.9 to 1.3", of the stable stretches or of the others; empty if there are none.
std::string stretchesText(const ScheduleDesign& design, const std::vector<Stretch>& stretches, bool ofStable);

struct LoopView : DiagramView {
    std::vector<Stretch> rivals;
    bool hasUncounted = false;

    /// What else than the schedule the loop can rest on.
    std::string rivalsText(const ScheduleDesign& design) const;
    Table rivalTable() const;
};

/// The diagram of a closed loop along the schedule's parameter, with the schedule drawn beneath it.
LoopView loopView(const Request& request, const ScheduleDesign& design, const Variant& loop, const std::string& name,
                  const std::string& title);

/// Ramps the parameter through the schedule, in the plant or a first loop, and in the loop of `text`.
void addRamp(Result& result, const Request& request, const ScheduleDesign& design,
             const std::optional<std::string>& before, const std::string& text);

/// The whole result of `tailor` or `optimal_schedule`.
Result scheduleResult(const Request& request, const ClosedLoop& closed, bool hasCost);

} // namespace retort
