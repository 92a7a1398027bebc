#pragma once

#include "estimation/observations.h"
#include "estimation/observed_model.h"
#include "numerics/state_space/pole_placement.h"

namespace retort {

enum class EstimatorMethod { Kalman, Luenberger, Extended, Unscented, HighGain, SlidingMode, Geometric };

inline bool isObserver(EstimatorMethod method) {
    return method != EstimatorMethod::Kalman && method != EstimatorMethod::Extended &&
           method != EstimatorMethod::Unscented;
}

/// A method with its tuning. Each reads only its own.
struct EstimatorDesign {
    EstimatorMethod method = EstimatorMethod::Extended;
    double speed = 1;
    Poles poles;           ///< Luenberger's; without them each mode is made faster by `speed`.
    double damping = 0.7;  ///< Geometric.
    int order = 0;         ///< Geometric: the most states that a sensor corrects; 0 for as few as will do.
    double layer = 0.1;    ///< Sliding mode: the half width of the boundary layer, in doubts of the reading.
    double spread = 1;     ///< Unscented.
    bool isSteady = false; ///< Kalman: the covariance starts where it would settle.
    long mostSteps =
        std::numeric_limits<long>::max(); ///< Of the integrator over all rows, for a trial that may run wild.

    /// Whether `speed` has a bearing.
    bool hasSpeed() const { return isObserver(method) && (method != EstimatorMethod::Luenberger || poles.empty()); }
};

/// Readings that come together, each as long after its sensor's last.
struct Correction {
    RunPoint point;
    std::vector<int> sensors;
    double interval = 0;
    Vector innovations;
    Vector deviations; ///< Of the sensors' noise.
};

/// How an observer corrects its states. A copy serves another thread.
class GainLaw {
public:
    virtual ~GainLaw() = default;

    virtual std::unique_ptr<GainLaw> withSpeed(double speed) const = 0;

    /// Otherwise the law can do without the sensor, which then corrects with the gain of least variance.
    virtual bool uses(int sensor) const = 0;

    /// The K of x' = f + K (y - h) at the start, for small errors. One column a sensor.
    virtual Matrix continuousGain() = 0;

    /// The L of x += L innovations.
    virtual Matrix sampledGain(const Correction& correction) = 0;

    /// A sentence on which sensor corrects what.
    virtual std::string structureText() = 0;
};

// These design a law on some of the sensors, and throw Unsuitable. It refers to `observed`.
std::unique_ptr<GainLaw> makeLuenberger(const ObservedModel& observed, const EstimatorDesign& design,
                                        const std::vector<int>& sensors);
std::unique_ptr<GainLaw> makeChainObserver(const ObservedModel& observed, const EstimatorDesign& design,
                                           const std::vector<int>& sensors);

/// The law of an observer, on the fast sensors alone if they are enough; null for a Kalman filter. `spacings` is empty
/// without readings. Throws Unsuitable.
std::unique_ptr<GainLaw> gainLawOf(const ObservedModel& observed, const EstimatorDesign& design,
                                   const std::vector<double>& spacings);

} // namespace retort
