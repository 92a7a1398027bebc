#pragma once

#include "transition/plan.h"

namespace retort {

inline constexpr int fewestGovernorSamples = 200;

struct GovernorPace {
    double sampleTime = 1;
    double leastDwell = 0;
    Vector mostSteps; ///< Of one switch, for each quantity.
};

/// Runs a plant under a reference governor, which gives the stages their times. At each sample it switches to the last
/// stage in reach whose law, by the model, brings the plant to rest within the limits. If cancelled, it gives the
/// course so far.
Plan govern(const Transition& transition, const Plant& plant, std::vector<Stage> stages, const GovernorPace& pace,
            const Monitor& monitor);

} // namespace retort
