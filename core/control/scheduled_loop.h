#pragma once

#include "control/schedule.h"
#include "model/editing/model_draft.h"

// The text of a model whose handles follow a schedule.
namespace retort {

/// A schedule with the model that it was made for.
struct ScheduledPlant {
    ModelSource source;
    std::shared_ptr<const Model> model;
    NamedValues values;
    Schedule schedule;
    std::vector<Range> limits; ///< Of the handles.
    /// With it, the parameter is sampled, and each sample acts one period late.
    std::optional<double> sampleTime;
};

std::string scheduledText(const ScheduledPlant& plant);

/// A draft in which the handles are free, the schedule is a table, and the run starts on it.
class ScheduleDraft : public ModelDraft {
public:
    ScheduleDraft(const ScheduledPlant& plant, const ModelSource& source);

    std::string call(const std::string& table) const { return table + "(" + argument + ")"; }

    std::string parameter;
    std::string argument; ///< The parameter as the controller knows it.
    std::vector<std::string> handles;
    std::vector<std::string> plannedHandles; ///< The names of their tables.
    std::vector<std::string> plannedStates;

private:
    void addSampling(double time);
};

} // namespace retort
