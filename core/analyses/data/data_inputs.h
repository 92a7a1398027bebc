#pragma once

#include "analyses/api/analysis.h"
#include "dynamics/simulation/drive.h"

namespace retort {

/// `data`, `inputs` and what goes with them.
OptionSpecs inputOptions();

/// The name of the column that holds a parameter, or a state's initial value, in the table of a parameter study.
std::string inputColumnName(const Model& model, const std::string& input);

// For OptionSpec::first.
/// Each input of the model is taken from the column of that name, if the new analysis has data.
std::optional<OptionValue> inputsByName(const AnalysisOrigin& origin);
/// When the batches of the current data were measured, as far as the project tells it. An end time that merely suits
/// the model page would scale every rate constant wrongly, and unseen.
std::optional<OptionValue> measuringTime(const AnalysisOrigin& origin);
/// The same, unless the rows have times of their own.
std::optional<OptionValue> measuringTimeOfUntimedRows(const AnalysisOrigin& origin);

/// A run's setting and drives, with the values that `inputs` takes from data.
struct DataInputs {
    Setting setting;
    std::vector<Drive> drives;
    Warnings warnings;
};

/// The column that gives t: that of the option `time`, or the data's own. Throws InputError.
const Column& timeColumnOf(const Options& options, const Dataset& data);

/// The model's time at each row. Dates and times of day count from the first row; numbers stand as they are, but for
/// their unit. Reads the options `time` and `time_unit`. Throws InputError.
Numbers modelTimes(const Request& request, const Dataset& data);

/// The moment of t = 0, if those times are dates.
std::optional<double> firstDateOf(const Request& request, const Dataset& data);

/// The model's time for a column of further data, whose dates count from the start of `first`.
Numbers modelTimesBeside(const Request& request, const Dataset& first, const Dataset& other, const Column& column,
                         const std::string& option);

/// The readings of these rows.
Drive driveOf(const Column& column, const Numbers& times, const std::vector<int>& order, bool isLinear);

/// For a run over these times. Throws InputError.
DataInputs dataInputsOf(const Request& request, double until, double from = 0);

} // namespace retort
