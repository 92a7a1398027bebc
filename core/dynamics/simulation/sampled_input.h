#pragma once

#include "model/model.h"

namespace retort {

/// A time-varying input given by samples, for a parameter that is named in ModelSource::driven. It keeps its first
/// value before the samples and its last value after them.
struct SampledInput {
    int parameter = 0;
    std::vector<double> times; ///< Ascending and not empty. Two equal times make a jump.
    std::vector<double> values;
    bool isLinear = false; ///< Linear interpolation if true, and a zero-order hold otherwise.

    /// The value at `time`, and the derivative just after it.
    std::pair<double, double> valueAndSlopeAt(double time) const;
};

/// Writes into `parameters` the linear piece of each input that starts at `time`. Returns the next sample time.
double applySampledInputs(const Model& model, const std::vector<SampledInput>& sampledInputs, double time,
                          std::vector<double>& parameters);

} // namespace retort
