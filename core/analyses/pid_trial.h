#pragma once

#include "analyses/design_views.h"
#include "control/pid.h"

namespace retort {

struct PidLoop {
    PidLaw law;
    std::string text;
    PidNames names;
};

/// `values` come on top of the request's.
PidLoop pidLoopOf(const Request& request, const PidLaw& law, NamedValues values = {});

/// The linearisation at the initial values.
Spectrum spectrumOf(const Variant& variant);

/// Runs the request's upset under no control, and under each part of the controller. Returns how long the runs are.
double addTrial(Result& result, const Request& request, const PidLaw& law);

} // namespace retort
