#pragma once

#include "analyses/api/analysis.h"
#include "dynamics/simulation/sampled_input.h"

namespace retort {

/// The options by which an analysis takes a model's inputs from data: `data`, `inputs`, `between`, `time`, `time_unit`.
OptionSpecs inputOptions();

/// The name of the column that holds a parameter, or a state's initial value, in the table of a parameter study.
std::string inputColumnName(const Model& model, const std::string& input);

// For OptionSpec::first.
/// Each input of the model is taken from the column of that name, if the new analysis has data.
std::optional<OptionValue> inputsByName(const AnalysisOrigin& origin);
/// The time at which the batches of the current data were measured, if another analysis tells it. The model page's end
/// time is not used, because a wrong time would silently scale every rate constant.
std::optional<OptionValue> measuringTime(const AnalysisOrigin& origin);
/// Like measuringTime, but nothing if the data has a column t.
std::optional<OptionValue> measuringTimeOfUntimedRows(const AnalysisOrigin& origin);

/// A run's parameter values, initial states and time-varying inputs, with what `inputs` takes from data.
struct DataInputs {
    Setting setting;
    std::vector<SampledInput> sampledInputs;
    Warnings warnings;
};

/// The column that gives t: that of the option `time`, or the data's own. Throws InputError.
const Column& timeColumnOf(const Options& options, const Dataset& data);

/// The model's time at each row. Dates and times of day count from the first row; numbers are only converted to the
/// model's unit. Reads the options `time` and `time_unit`. Throws InputError.
Numbers modelTimes(const Request& request, const Dataset& data);

/// The moment of t = 0, if the data's times are dates.
std::optional<double> firstDateOf(const Request& request, const Dataset& data);

/// The model's time for a column of further data, whose dates count from the start of `first`.
Numbers modelTimesBeside(const Request& request, const Dataset& first, const Dataset& other, const Column& column,
                         const std::string& option);

/// A time-varying input from the readings of a column in the rows of `order`. Missing readings are skipped.
SampledInput driveOf(const Column& column, const Numbers& times, const std::vector<int>& order, bool isLinear);

/// The inputs for a run from t = `from` to `until`. Throws InputError.
DataInputs dataInputsOf(const Request& request, double until, double from = 0);

} // namespace retort
