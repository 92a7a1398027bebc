#pragma once

#include "data/table.h"
#include "support/basics.h"

namespace retort {

inline constexpr int fewestForSteadiness = 9;

/// A test of whether readings are at steady state. Both members are NaN if there are too few readings.
struct Steadiness {
    double drift = notANumber; ///< The range of the medians of the first, middle and last third.
    /// The drift that noise alone seldom exceeds: four standard errors of a difference of two such medians, and at
    /// least the scatter of the readings.
    double limit = notANumber;

    bool drifts() const { return drift > limit; }
};

/// `readings` are in order of time and contain no NaN.
Steadiness steadinessOf(const Numbers& readings);

/// A robust standard deviation: the scaled median absolute deviation, or the sd if more than half of the readings are
/// equal, as those of a coarse meter are.
double scatterOf(const Numbers& readings);

/// The standard deviation of the measurement noise, from successive differences, so that a slow drift does not count.
double noiseOf(const Numbers& readings);

} // namespace retort
