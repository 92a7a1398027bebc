#pragma once

#include "estimation/observations.h"
#include "estimation/observed_model.h"
#include "numerics/state_space/pole_placement.h"

namespace retort {

/// A measurement and up to five derivatives. More would amplify any noise beyond use.
inline constexpr int longestChain = 6;

enum class EstimatorMethod { Kalman, Luenberger, Extended, Unscented, HighGain, SlidingMode, Geometric };

inline bool isObserver(EstimatorMethod method) {
    return method != EstimatorMethod::Kalman && method != EstimatorMethod::Extended &&
           method != EstimatorMethod::Unscented;
}

/// A method with its tuning. Each method reads only the members that apply to it.
struct EstimatorDesign {
    EstimatorMethod method = EstimatorMethod::Extended;
    double speed = 1;
    Poles poles;           ///< Luenberger. If empty, each pole of the model is moved left by `speed`.
    double damping = 0.7;  ///< Geometric: the damping ratio of each pair of poles.
    int order = 0;         ///< Geometric: the most states that a sensor corrects; 0 for as few as possible.
    double layer = 0.1;    ///< Sliding mode: the half width of the boundary layer, in measurement scales.
    double spread = 1;     ///< Unscented: the distance of the sigma points, in standard deviations.
    bool isSteady = false; ///< Kalman: the covariance starts at its steady-state value.
    long mostSteps = std::numeric_limits<long>::max(); ///< Stops a tuning run that diverges.

    bool hasSpeed() const { return isObserver(method) && (method != EstimatorMethod::Luenberger || poles.empty()); }
};

/// Simultaneous readings, each taken `interval` after the last of its sensor.
struct Correction {
    RunPoint point;
    std::vector<int> sensors;
    double interval = 0;
    Vector innovations;
    Vector deviations; ///< The standard deviations of the measurement noise.
};

/// The gain of an observer. Each thread needs its own copy.
class GainLaw {
public:
    virtual ~GainLaw() = default;

    virtual std::unique_ptr<GainLaw> withSpeed(double speed) const = 0;

    /// Whether the design includes the sensor. Any other sensor corrects with the Kalman gain.
    virtual bool uses(int sensor) const = 0;

    /// The K of x' = f + K (y - h) at the start, for small errors, with a column for each sensor.
    virtual Matrix continuousGain() = 0;

    /// The L of the discrete correction x += L * innovations.
    virtual Matrix sampledGain(const Correction& correction) = 0;

    /// A sentence that says which sensor corrects which states.
    virtual std::string structureText() = 0;
};

// These design a gain for the given sensors, and throw Unsuitable. `observed` must outlive the result.
std::unique_ptr<GainLaw> makeLuenberger(const ObservedModel& observed, const EstimatorDesign& design,
                                        const std::vector<int>& sensors);
std::unique_ptr<GainLaw> makeChainObserver(const ObservedModel& observed, const EstimatorDesign& design,
                                           const std::vector<int>& sensors);

} // namespace retort
