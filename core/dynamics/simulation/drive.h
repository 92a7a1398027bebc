#pragma once

#include "model/model.h"

namespace retort {

/// A time-varying input given by samples, for a parameter that is named in ModelSource::driven. It keeps its first
/// value before the samples and its last value after them.
struct Drive {
    int parameter = 0;
    std::vector<double> times; ///< Ascending and not empty. Two equal times make a jump.
    std::vector<double> values;
    bool isLinear = false; ///< Linear interpolation if true, and a zero-order hold otherwise.

    /// The value at `time`, and the derivative just after it.
    std::pair<double, double> lineAt(double time) const;
};

/// Writes into `parameters` the linear piece of each input that starts at `time`. Returns the next sample time.
double layDrives(const Model& model, const std::vector<Drive>& drives, double time, std::vector<double>& parameters);

} // namespace retort
