#pragma once

#include "estimation/gain_law.h"
#include "support/monitor.h"

namespace retort {

/// How far a reading was from its prediction. NaN for one that was never used.
struct Innovation {
    double value = notANumber;
    double deviation = notANumber; ///< What the noise levels lead to expect of it.
};

struct Estimation {
    /// For each reported output, one value a row that was reached. Each rests only on what was known by then.
    std::vector<std::vector<double>> values;
    std::vector<std::vector<double>> deviations;
    std::vector<Innovation> innovations; ///< One an observation.
    std::vector<int> timesHeld;          ///< For each state, how often a correction was cut short at its range.
    int linearisedSteps = 0;             ///< Where the unscented filter had no room for its points, or met an event.
    long steps = 0;
    std::optional<Diagnostic> failure;

    int rowCount() const { return sizeOf(values.front()); }
};

/// Predicts from row to row with the model, and corrects at each reading. When a late one arrives, it goes back to the
/// time of the sample and does all since then again. Every method carries a covariance, which for an observer only
/// describes it. `law` is that of gainLawOf. Throws Unsuitable.
Estimation estimate(const ObservedModel& observed, const ObservationLog& log, const NoiseLevels& noise,
                    const EstimatorDesign& design, const GainLaw* law, const Monitor& monitor);

} // namespace retort
