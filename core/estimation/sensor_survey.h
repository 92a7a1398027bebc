#pragma once

#include "estimation/observability.h"

namespace retort {

/// What the measured sensors achieve, with or without one candidate.
struct SensorMerit {
    int added = -1; ///< The candidate, or -1.
    Observability observability;
    RunObservability overRun;
    Information information;

    int bestRank() const { return std::max(observability.rank(), overRun.rank); }
};

/// The observability of the linearisation at one time of a run.
struct LocalObservability {
    double rank = 0;
    bool isDetectable = false;
    double largestRemainingDeviation = 0; ///< In scales.
};

/// The sensors of `observed` are the measured ones, then the candidates. Methods with a monitor throw Cancelled.
struct SensorSurvey {
    ObservedModel observed;
    std::vector<int> measured;
    Vector deviations; ///< The standard deviations of the measurement noise.
    ScaledModel linear = linearModelAt(observed, observed.startPoint());
    double horizon = horizonOf(linear.a);
    OutputSensitivities sensitivities = linearSensitivitiesOf(linear, horizon);
    std::optional<RunSensitivities> run;

    /// Takes the sensitivities from a run instead of the linearisation, unless the run fails. Returns the failure.
    std::optional<Diagnostic> simulateUntil(double until, const Monitor& monitor);

    /// `known` spares the rank test when the measured sensors already observe every state.
    SensorMerit meritWith(int added, const Observability* known = nullptr) const;

    /// The best first: by rank, then by detectability, and then by information.
    std::vector<SensorMerit> rankedCandidates(const Observability& present, const Monitor& monitor) const;

    std::vector<LocalObservability> alongRun(const Monitor& monitor) const;
};

} // namespace retort
