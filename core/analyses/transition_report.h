#pragma once

#include "analyses/transition_setup.h"

namespace retort {

enum class TransitionMethod { Dynamic, Static, Predictive, TargetLaw };

/// The word in options and tables.
std::string keyOf(TransitionMethod method);

struct MethodPlan {
    TransitionMethod method = TransitionMethod::TargetLaw;
    Plan plan;
};

/// The methods' plans on one plant. That of the chosen method comes first.
using MethodPlans = std::vector<MethodPlan>;

/// Fills in the summary, values, tables and findings, and a failure if the first plan has one. `replays` may be empty.
void reportTransition(Result& result, const Request& request, const TransitionSetup& setup, const MethodPlans& plans,
                      const MethodPlans& replays);

} // namespace retort
