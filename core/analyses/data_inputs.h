#pragma once

#include "analyses/analysis.h"
#include "dynamics/drive.h"

namespace retort {

/// `data`, `inputs` and what goes with them.
std::vector<OptionSpec> inputOptions();

/// A run's setting and drives, with the values that `inputs` takes from data.
struct DataInputs {
    Setting setting;
    std::vector<Drive> drives;
    std::vector<std::string> warnings;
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
