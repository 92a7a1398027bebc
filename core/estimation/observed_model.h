#pragma once

#include "dynamics/simulation/sampled_input.h"
#include "estimation/state_function.h"

#include <functional>

namespace retort {

/// A method cannot be used on this model with these sensors. The message says why, in the user's names.
class Unsuitable : public MethodError {
public:
    using MethodError::MethodError;
};

/// What is to be estimated, and from what.
struct ObservationPlan {
    std::vector<std::string> measured;  ///< Names of outputs.
    std::vector<std::string> estimated; ///< Names of parameters.
    std::vector<std::string> reported;  ///< Names of further outputs to estimate.
    std::vector<SampledInput> sampledInputs;
    double start = 0;
};

/// The augmented model of an estimator. The estimated parameters are its last states, with rates of zero.
struct ObservedModel {
    std::shared_ptr<const Model> model;
    Setting setting; ///< Time-varying inputs have their values at the start.
    std::vector<SampledInput> sampledInputs;
    double start = 0;
    int ownStateCount = 0;
    std::vector<int> sensors;  ///< Indices of outputs.
    std::vector<int> reported; ///< All states, then the algebraic variables that are measured or asked for.
    /// The scale of each state: a quarter of its size, or less where the rates are strongly nonlinear. It is the
    /// default initial standard deviation. A "scaled" state is divided by it.
    Vector scales;
    /// Marks the discrete states, which only events change. They count as known.
    std::vector<bool> isDiscrete;
    StateFunction rates;
    StateFunction readings;
    StateFunction reports;
    std::vector<StateFunction> resets; ///< For each event, the states after it as functions of those before.

    int size() const { return model->stateCount(); }
    int sensorCount() const { return sizeOf(sensors); }
    const Variable& sensor(int index) const { return model->outputs()[sensors[index]]; }
    RunPoint startPoint() const { return {start, setting.initial, setting.parameters}; }

    /// The quoted names of these outputs: "'a' and 'b'".
    std::string statesText(const std::vector<int>& states) const;
    std::string sensorsText() const { return statesText(sensors); }
};

/// Throws Unsuitable if the rates or a measurement have no value at the start.
ObservedModel observedModelOf(const Model& model, const Setting& setting, const ObservationPlan& plan);

/// x' = A x and y = C x, in scaled deviations of the states.
struct ScaledModel {
    Matrix a;
    Matrix c;

    ScaledModel withSensors(const std::vector<int>& sensors) const { return {a, c(sensors, Eigen::all)}; }
};

/// Moves each continuous state `j` up by `shiftOf(j)`, or down where that would reach its upper bound.
std::vector<double> perturbedStates(const ObservedModel& observed, std::span<const double> states,
                                    const std::function<double(int)>& shiftOf);

/// Where a derivative is not finite, the model is linearised about a millionth of a scale inside the ranges.
ScaledModel linearModelAt(const ObservedModel& observed, const RunPoint& point);

/// The linearisation for designing a gain, in which a discrete state is decoupled and stable.
ScaledModel designModelAt(const ObservedModel& observed, const RunPoint& point);

/// Describes a derivative that is not finite at the start; empty if there is none.
std::string singularityAtStart(const ObservedModel& observed);

/// Throws Unsuitable if there is such a derivative.
void requireJacobianAtStart(const ObservedModel& observed);

/// The median modulus of the nonzero eigenvalues of A; 1 if there are none.
double typicalRateOf(const Matrix& a);

/// The scale of each measurement: how far it moves when each state changes by its own scale.
Vector measurementScalesOf(const ObservedModel& observed);

} // namespace retort
