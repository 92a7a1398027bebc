#pragma once

#include "estimation/gain_law.h"
#include "support/monitor.h"

namespace retort {

/// A reading less its prediction. NaN for a reading that was never used.
struct Innovation {
    double value = notANumber;
    double deviation = notANumber; ///< The standard deviation that the noise levels predict for it.
};

struct Estimation {
    /// The estimates and their standard deviations, by reported output and row. Each uses only what was known by then.
    std::vector<std::vector<double>> values;
    std::vector<std::vector<double>> deviations;
    std::vector<Innovation> innovations; ///< For each observation.
    std::vector<int> clipCounts;         ///< For each state, how often a correction was clipped to its range.
    int linearisedSteps = 0;             ///< The steps in which the unscented filter fell back on a linearisation.
    long steps = 0;
    std::optional<Diagnostic> failure;

    int rowCount() const { return sizeOf(values.front()); }
};

/// Predicts from row to row with the model, and corrects at each reading. When a delayed reading arrives, the rows
/// since its sample are processed again. An observer's covariance describes its errors, and does not affect its gain.
/// `law` comes from gainLawOf. Throws Unsuitable.
Estimation estimate(const ObservedModel& observed, const ObservationLog& log, const NoiseLevels& noise,
                    const EstimatorDesign& design, const GainLaw* law, const Monitor& monitor);

} // namespace retort
