#pragma once

#include "analyses/api/analysis.h"
#include "sensor/samples.h"

// What the training and the use of a soft sensor have in common.
namespace retort {

inline constexpr int mostSensorInputs = 300;
inline constexpr int mostSensorWeights = 1000;
inline constexpr int longestLag = 100'000;

/// In the order of Activation.
const NameList& activationWords();
Activation activationNamed(const std::string& word);

OptionSpec labOption();

/// The data with the columns of `derive`, and with the target from it or from `lab`. Throws InputError.
ProcessHistory historyOf(const Request& request, const std::string& target, Warnings& warnings);

/// The sampling interval, in seconds if its unit is known.
double spacingOf(const ProcessHistory& history);

/// Fills in `samples.values`. Throws InputError beyond the size limit.
void readInputValues(const Request& request, SensorSamples& samples, Warnings& warnings);

/// The samples for training, with a sensor that lacks only its network. Throws InputError.
SensorSamples trainingSamplesOf(const Request& request, Result& result);

/// Adds the scores, the predictions, their figures and the summary.
void addEvaluation(Result& result, const SensorSamples& samples);

/// A sentence that lists the sensor's inputs.
std::string inputsText(const SoftSensor& sensor);

/// Adds the sensor as model text and as C, with the actions that save them.
void addExports(Result& result, const SoftSensor& sensor);

/// The options of an `apply_sensor` analysis that hold this sensor.
OptionValues optionsOfSensor(const SoftSensor& sensor);

} // namespace retort
