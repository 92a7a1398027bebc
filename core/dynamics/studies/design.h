#pragma once

#include "numerics/linear/matrix.h"
#include "support/basics.h"

#include <cstdint>

namespace retort {

enum class Design {
    Normal, ///< A truncated normal distribution about the middle of the range, with a sixth of the range as its sd.
    Uniform,
    Latin, ///< A Latin hypercube: each range has as many equal strata as there are samples, with one in each.
    Grid,  ///< All combinations of evenly spaced levels, ends included.
    Sweep, ///< One input at a time along its range, with the others at their nominal values.
};

/// One row for each sample and one column for each range. For a grid or a sweep, `count` is the number of levels of
/// each input, and otherwise of samples. The first samples of a normal or uniform design do not depend on it.
Matrix sampleDesign(Design design, const std::vector<Range>& ranges, const Vector& nominal, int count,
                    std::uint64_t seed);

/// The number of rows that sampleDesign gives.
double designSize(Design design, int inputs, int count);

/// A standard normal number for each seed and index.
double normalDraw(std::uint64_t seed, std::uint64_t index);

/// The numbers below `count` in a random order.
std::vector<int> shuffled(int count, std::uint64_t seed);

} // namespace retort
