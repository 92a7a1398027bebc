#include "control/scheduled_loop.h"

#include "support/text.h"

namespace retort {

ScheduleDraft::ScheduleDraft(const ScheduledPlant& plant, const ModelSource& source)
    : ModelDraft(source, *plant.model, plant.values),
      parameter(plant.model->parameters()[plant.schedule.parameter].name), argument(parameter) {
    const Schedule& schedule = plant.schedule;
    const double own = plant.model->setting(plant.values).parameters[schedule.parameter];
    setValue(parameter, briefNumber(std::clamp(own, schedule.range().low, schedule.range().high), 15));
    setRange(parameter, schedule.range());
    for (const int handle : schedule.handles) {
        handles.push_back(plant.model->parameters()[handle].name);
        plannedHandles.push_back(freshName(handles.back() + "_plan"));
        release(handles.back(), {});
    }
    for (const State& state : plant.model->states()) {
        plannedStates.push_back(freshName(state.name + "_plan"));
        setValue(state.name, plannedStates.back() + "(" + parameter + ")");
    }
    std::vector<std::string> names = plannedHandles;
    std::ranges::copy(plannedStates, std::back_inserter(names));
    addTable(names, schedule.rows([&schedule](int i) {
        std::vector<double> values = schedule.points[i].handles;
        std::ranges::copy(schedule.points[i].states, std::back_inserter(values));
        return values;
    }),
             "The schedule along " + parameter + ".");
    if (plant.sampleTime) {
        addSampling(*plant.sampleTime);
    }
}

void ScheduleDraft::addSampling(double time) {
    addHeading("Each sample of " + parameter + " acts one period later");
    const std::string period = addParameter("sample_time", time, "", {time / 10, 10 * time}, {});
    const std::string sampled = addState(parameter + "_sampled", parameter, "", {}, {});
    argument = addState(parameter + "_used", parameter, "", {}, {});
    const std::string next = addState("next_sample", period, "", {}, {});
    for (const std::string& held : {sampled, argument, next}) {
        addLine(held + "' = 0");
    }
    const std::vector<std::string> assignments{argument + " = " + sampled, sampled + " = " + parameter,
                                               next + " = " + next + " + " + period};
    addLine("when t >= " + next + ": " + joined(assignments, ", "));
}

std::string scheduledText(const ScheduledPlant& plant) {
    ScheduleDraft draft(plant, plant.source);
    draft.addHeading("The handles follow the schedule");
    for (int j = 0; j < sizeOf(draft.handles); ++j) {
        draft.define(draft.handles[j], draft.call(draft.plannedHandles[j]));
    }
    return draft.text();
}

} // namespace retort
