#pragma once

#include "analyses/control/design_views.h"
#include "control/pid.h"
#include "dynamics/steady/steady_states.h"

namespace retort {

struct PidLoop {
    PidLaw law;
    std::string text;
    PidNames names;
};

/// `values` come on top of the request's.
PidLoop pidLoopOf(const Request& request, const PidLaw& law, NamedValues values = {});

/// The closed loop with the plant at these states, and the controller at rest there. `values` come after the start.
Variant loopStartingAt(const Request& request, const PidLaw& law, const std::vector<double>& states,
                       const NamedValues& values = {});

/// The linearisation at the initial values.
Spectrum spectrumOf(const Variant& variant);

/// Runs the request's upset under no control, and under each part of the controller. `rest` is the plant's
/// operating point, if it has one. Returns how long the runs are.
double addTrial(Result& result, const Request& request, const PidLaw& law, const std::optional<SteadyState>& rest);

} // namespace retort
