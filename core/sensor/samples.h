#pragma once

#include "sensor/history.h"
#include "support/diagnostic.h"

#include <functional>

namespace retort {

struct SamplePart {
    std::string name;
    std::vector<int> indices; ///< Into the history.
};

/// A soft sensor with the data on which it is trained or scored.
struct SensorSamples {
    SoftSensor sensor;
    ProcessHistory history;
    Matrix values;                 ///< The inputs, with a row for each row of the history.
    std::vector<SamplePart> parts; ///< Training, validation and test, or one part alone. The last is scored.
    std::vector<int> outliers;
    int suspectCount = 0; ///< The outliers that `usualOutlierDistance` would remove, if there are few.
    Texts candidates;     ///< The names of the inputs before the selection.
    std::vector<RankedInput> ranking;

    /// The indices that have a measured target and all inputs.
    std::vector<int> completeIndices() const;

    /// One part in the network's scaling.
    RegressionData scaled(int part) const;
};

inline constexpr double usualOutlierDistance = 5;

struct SamplingPlan {
    std::optional<double> firstTestRow; ///< Counted from 1. Without it, the last fifth of the samples is the test part.
    double validationFraction = 0.2;
    std::optional<double> outlierDistance; ///< In robust standard deviations. Without it, all samples stay.
    double mostInputs = infinity;
    std::function<Place(const std::string& key)> placeOf; ///< Of "data", "target", "inputs" or "test_from", for errors.
};

/// Splits the samples by time, removes outliers, selects the inputs, and gives the sensor its scaling and its linear
/// baseline. No test sample affects any of these. Throws InputError.
void prepareForTraining(SensorSamples& samples, const SamplingPlan& plan, Warnings& warnings);

/// The sensor's predictions and those of its two baselines, for each row of the history.
struct Predictions {
    Vector network;
    Vector linear;
    Vector persistence;
    Flags isOutside;     ///< Whether an input is outside its training range.
    Texts outsideInputs; ///< The name of the first such input.
};

Predictions predictionsOf(const SensorSamples& samples);

struct PredictionAccuracy {
    int count = 0;
    double rmse = notANumber;
    double r2 = notANumber;          ///< About the mean of the scored samples.
    double meanPercent = notANumber; ///< The mean absolute percentage error, without targets of zero.
};

/// Scores those of the indices at which both vectors have a value.
PredictionAccuracy accuracyOf(const Vector& predicted, const Vector& measured, const std::vector<int>& indices);

/// For each input's name, the rise in the network's validation RMSE when that input is fixed at its training mean.
std::map<std::string, double> inputImportanceOf(const SensorSamples& samples);

} // namespace retort
