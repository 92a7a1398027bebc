#pragma once

#include "analyses/control/design_views.h"
#include "analyses/control/schedule_design.h"
#include "control/coexisting_states.h"

// A schedule and its closed loops as figures, tables and words.
namespace retort {

/// "th_in from 0 to 0.6 and from 0.9 to 1.3", for the stable intervals or the others; empty if there are none.
std::string intervalsText(const ScheduleDesign& design, const std::vector<StabilityInterval>& intervals, bool ofStable);

struct LoopView : DiagramView {
    std::vector<StabilityInterval> coexisting;
    bool hasUncounted = false;

    std::string coexistenceText(const ScheduleDesign& design) const;
    Table coexistenceTable() const;
};

/// The diagram of a closed loop along the schedule's parameter, with the schedule drawn beneath it.
LoopView loopView(const Request& request, const ScheduleDesign& design, const Variant& loop, const std::string& name,
                  const std::string& title);

/// Adds the ramp test of the closed loop `text`, beside that of the loop `before` or else of the plant.
void addRamp(Result& result, const Request& request, const ScheduleDesign& design,
             const std::optional<std::string>& before, const std::string& text);

/// The whole result of `tailor` or `optimal_schedule`.
Result scheduleResult(const Request& request, const ClosedLoop& closed, bool hasCost);

} // namespace retort
