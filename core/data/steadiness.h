#pragma once

#include "data/table.h"
#include "support/basics.h"

namespace retort {

inline constexpr int fewestForSteadiness = 9;

/// All NaN for too few readings.
struct Steadiness {
    double drift = notANumber; ///< How far apart the medians of the three thirds lie.
    /// What noise alone seldom passes: four standard errors of such a difference, and at least the scatter itself.
    double limit = notANumber;

    bool drifts() const { return drift > limit; }
};

/// For readings in their order, without NaN.
Steadiness steadinessOf(const Numbers& readings);

/// The mad of the readings, or their sd if more than half are equal, as they are from a coarse meter.
double scatterOf(const Numbers& readings);

/// The noise of readings whose level moves slowly, from the differences of neighbours.
double noiseOf(const Numbers& readings);

} // namespace retort
