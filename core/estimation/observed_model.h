#pragma once

#include "dynamics/simulation/drive.h"
#include "estimation/slopes.h"

namespace retort {

/// A method cannot be used on this model with these sensors. The message says why, in the user's names.
class Unsuitable : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// What is to be estimated, and from what.
struct ObservationPlan {
    std::vector<std::string> measured;  ///< Outputs.
    std::vector<std::string> estimated; ///< Parameters.
    std::vector<std::string> reported;  ///< Further outputs.
    std::vector<Drive> drives;
    double start = 0;
};

/// A model as an estimator sees it. The estimated parameters are its last states, and stand still.
struct ObservedModel {
    std::shared_ptr<const Model> model;
    Setting setting; ///< With the driven parameters as they are at the start.
    std::vector<Drive> drives;
    double start = 0;
    int ownStateCount = 0;
    std::vector<int> sensors;  ///< Among the outputs.
    std::vector<int> reported; ///< All states, then the lets that are measured or asked for.
    /// How wrong each state may well be: a quarter of its size, or less where the rates bend sooner. All scaling and
    /// all defaults go by it.
    Vector doubts;
    /// States that only events change. They are known, unless the events say otherwise.
    std::vector<bool> isLogic;
    Slopes rates;
    Slopes readings;
    Slopes reports;
    std::vector<Slopes> resets; ///< For each event, all states after it.

    int size() const { return model->stateCount(); }
    int sensorCount() const { return sizeOf(sensors); }
    const Variable& sensor(int index) const { return model->outputs()[sensors[index]]; }
    RunPoint startPoint() const { return {start, setting.initial, setting.parameters}; }

    /// "'a' and 'b'".
    std::string statesText(const std::vector<int>& states) const;
    std::string sensorsText() const;
};

/// Throws Unsuitable if the rates or a measurement have no value at the start.
ObservedModel observedModelOf(const Model& model, const Setting& setting, const ObservationPlan& plan);

/// x' = A x and y = C x, for deviations in units of the doubts.
struct LinearModel {
    Matrix a;
    Matrix c;

    /// With these rows of C only.
    LinearModel through(const std::vector<int>& sensors) const { return {a, c(sensors, Eigen::all)}; }
};

/// Where a slope is not finite, it is taken a millionth of the doubts inside the ranges.
LinearModel linearModelAt(const ObservedModel& observed, const RunPoint& point);

/// The same for designing a gain: a logic state acts on nothing, and its error dies out.
LinearModel designModelAt(const ObservedModel& observed, const RunPoint& point);

/// Says so if a slope at the start is not finite; otherwise empty.
std::string steepnessAtStart(const ObservedModel& observed);

/// For a gain that is designed there. Throws Unsuitable.
void requireSlopesAtStart(const ObservedModel& observed);

/// A rate that is typical of the modes of A; 1 if nothing moves.
double typicalRateOf(const Matrix& a);

/// How far each reading moves when the states are off by their doubts.
Vector readingDoubtsOf(const ObservedModel& observed);

} // namespace retort
