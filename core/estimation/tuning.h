#pragma once

#include "estimation/estimator.h"

// Values for what the user leaves open. The tuners try a range on the first rows of the readings, and throw Cancelled.
namespace retort {

/// Without better knowledge, a sensor's noise is this share of the doubt of its reading.
inline constexpr double usualNoiseShare = 0.05;

/// Levels from the doubts. With a log whose noise is not known, that of the sensors is taken from its scatter.
NoiseLevels usualNoiseOf(const ObservedModel& observed, const ObservationLog* log, bool readsScatter);

/// An observer's speed without readings.
double usualSpeedOf(const ObservedModel& observed);

/// The factor on the process noise under which the extended Kalman filter finds the readings most likely.
double tunedNoiseFactor(const ObservedModel& observed, const ObservationLog& log, const NoiseLevels& noise,
                        const Monitor& monitor);

/// Of the speeds that predict the next readings nearly as well as any, the one with the narrowest bands. Throws
/// Unsuitable if none works.
double tunedSpeed(const ObservedModel& observed, const ObservationLog& log, const NoiseLevels& noise,
                  const EstimatorDesign& design, const GainLaw& law, const Monitor& monitor);

} // namespace retort
