#pragma once

#include "analyses/control/design_views.h"
#include "dynamics/reduction/reduction.h"

namespace retort {

/// A reduced model, and how it came about.
struct ReducedModel {
    RandomForcing forcing;
    int trainingSegments = 0;
    Variant driven;                ///< The full model, compiled to follow the forcing.
    std::vector<double> lastState; ///< Of the training run.
    std::vector<StateGroup> groups;
    std::vector<double> timeScales; ///< One a group.
    std::vector<bool> isProposedSlow;
    Reduction reduction;
    std::string text;
    std::string modeName;
    Warnings warnings;
};

/// These two throw InputError for options that do not fit the model.
std::vector<FreeParameter> forcedParameters(const Request& request);
std::optional<std::vector<bool>> namedSlowStates(const Request& request);

/// The output that is judged.
int judgedOutput(const Request& request);

/// Takes the snapshots and writes the model. Throws InputError or Cancelled.
ReducedModel reducedModelOf(const Request& request);

/// The reduced model, compiled to follow the forcing if `isDriven`, and started at what is nearest to a state of the
/// full one. Throws InputError.
Variant compiledAt(const Request& request, const ReducedModel& reduced, std::span<const double> fullState,
                   bool isDriven);

} // namespace retort
