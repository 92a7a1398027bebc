#pragma once

#include "analyses/api/analysis.h"
#include "sensor/history.h"

// What the training and the use of a soft sensor have in common.
namespace retort {

inline constexpr int mostSensorInputs = 300;
inline constexpr int mostSensorWeights = 1000;
inline constexpr int longestLag = 100'000;

/// In the order of Activation.
const NameList& activationWords();
Activation activationNamed(const std::string& word);

OptionSpec labOption();

/// The data with the columns of `derive`, and with the target from it or from `lab`, if either has it. Throws
/// InputError.
ProcessHistory historyOf(const Request& request, const std::string& target, Warnings& warnings);

/// In seconds if the unit is known.
double spacingOf(const ProcessHistory& history);

/// Throws InputError past the limit of size.
Matrix inputValuesOf(const Request& request, const ProcessHistory& history, const SoftSensor& sensor,
                     Warnings& warnings);

/// Places in a history that have a measured target and all inputs.
struct SamplePart {
    std::string name;
    std::vector<int> places;
};

/// A sensor on a history. The last part is the one that it is judged by.
struct SensorTrial {
    const SoftSensor& sensor;
    const ProcessHistory& history;
    const Matrix& values;
    std::vector<SamplePart> parts;
    std::vector<int> outliers;
};

/// The places with a measured target and all inputs.
std::vector<int> samplesIn(const ProcessHistory& history, const Matrix& values);

/// The scores, the predictions, their figures, and a summary.
void addTrial(Result& result, const SensorTrial& trial);

/// A sentence.
std::string inputsText(const SoftSensor& sensor);

/// The sensor as model text and as C, with the actions that save them.
void addExports(Result& result, const SoftSensor& sensor);

/// Those of an analysis of the kind `apply_sensor`.
OptionValues optionsOfSensor(const SoftSensor& sensor);

} // namespace retort
