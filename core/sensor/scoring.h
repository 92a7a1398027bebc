#pragma once

#include "sensor/samples.h"

namespace retort {

/// The sensor's predictions and those of its two baselines, for each row of the history.
struct Predictions {
    Vector network;
    Vector linear;
    Vector persistence;
    Flags isOutside;     ///< Whether an input is outside its training range.
    Texts outsideInputs; ///< The name of the first such input.
};

Predictions predictionsOf(const SensorSamples& samples);

struct Accuracy {
    int count = 0;
    double rmse = notANumber;
    double r2 = notANumber;          ///< About the mean of the scored samples.
    double meanPercent = notANumber; ///< The mean absolute percentage error, without targets of zero.
};

/// Scores those of the indices at which both vectors have a value.
Accuracy accuracyOf(const Vector& predicted, const Vector& measured, const std::vector<int>& indices);

/// For each input's name, the rise in the network's validation RMSE when that input is fixed at its training mean.
std::map<std::string, double> inputImportanceOf(const SensorSamples& samples);

} // namespace retort
