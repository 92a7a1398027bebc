#pragma once

#include "model/model.h"

namespace retort {

/// Readings that a parameter follows, one that was named in ModelSource::driven. It keeps the first before them and the
/// last after them.
struct Drive {
    int parameter = 0;
    std::vector<double> times; ///< Rising, or equal where the value jumps. Not empty.
    std::vector<double> values;
    bool isLinear = false; ///< Otherwise each reading holds until the next.

    /// The value at `time` and the slope from there on.
    std::pair<double, double> lineAt(double time) const;
};

/// Sets each driven parameter to the line that it is on from `time`, and returns when the first of these lines ends.
double layDrives(const Model& model, const std::vector<Drive>& drives, double time, std::vector<double>& parameters);

} // namespace retort
