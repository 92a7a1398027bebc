#pragma once

#include "estimation/estimator.h"

// Defaults and automatic tuning. The tuners try several values on the first rows of the readings, and throw Cancelled.
namespace retort {

/// The default standard deviation of a sensor's noise, as a fraction of the measurement's scale.
inline constexpr double defaultNoiseShare = 0.05;

/// Noise levels from the scales. With `estimatesNoise`, the measurement noise is estimated from the log.
NoiseLevels defaultNoiseOf(const ObservedModel& observed, const ObservationLog* log, bool estimatesNoise);

/// The factor on the process noise under which the extended Kalman filter finds the readings most likely.
double tunedNoiseFactor(const ObservedModel& observed, const ObservationLog& log, const NoiseLevels& noise,
                        const Monitor& monitor);

struct MethodRun {
    EstimatorDesign design;       ///< With the speed that was used.
    std::shared_ptr<GainLaw> law; ///< Null for a Kalman filter. It refers to the observed model.
    std::string structure;        ///< An observer's GainLaw::structureText.
    Estimation estimation;        ///< Empty without readings.
    std::string refusal;          ///< Why the method does not suit the model, in a comparison.
};

/// A model with its noise levels and, unless only a gain is designed, its readings.
struct EstimationProblem {
    ObservedModel observed;
    std::optional<ObservationLog> log;
    NoiseLevels noise;
};

/// Designs the estimator and runs it on the readings. An observer without a `speed` is tuned. Throws Unsuitable.
MethodRun runMethod(const EstimationProblem& problem, const EstimatorDesign& design, std::optional<double> speed,
                    const Monitor& monitor);

/// Runs every method but that of `design`, with the same options and each with its own tuned speed.
std::vector<MethodRun> runOtherMethods(const EstimationProblem& problem, EstimatorDesign design,
                                       const Monitor& monitor);

/// The model without corrections, as a baseline.
Estimation runOpenLoop(const EstimationProblem& problem, const Monitor& monitor);

} // namespace retort
