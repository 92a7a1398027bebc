#pragma once

#include "transition/plan.h"

namespace retort {

inline constexpr int fewestGovernorSamples = 200;

struct GovernorOptions {
    double sampleTime = 1;
    double leastDwell = 0;
    Vector mostSteps; ///< The largest change of each quantity in one switch.
};

/// Runs a plant under a reference governor (Bemporad 1998), which sets the times of the stages. At each sample it
/// switches to the last stage within `mostSteps` whose law, by the model, settles the plant within the limits. If
/// cancelled, it returns the trajectory so far.
Plan govern(const Transition& transition, const Plant& plant, std::vector<Stage> stages, const GovernorOptions& pacing,
            const Monitor& monitor);

} // namespace retort
