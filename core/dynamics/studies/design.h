#pragma once

#include "numerics/linear/matrix.h"
#include "support/basics.h"

#include <cstdint>

namespace retort {

enum class Design {
    Normal, ///< About the middle with a sixth of the range as sd, and cut off at its ends.
    Uniform,
    Latin, ///< One sample in each of as many equal strata of every range.
    Grid,  ///< All combinations of evenly spaced levels, ends included.
    Sweep, ///< Each input in turn along its range, with the others at their usual values.
};

/// One row a sample and one column a range. `count` is the number of samples, but for a grid or a sweep that of the
/// levels of each input. The first samples of a normal or uniform design do not depend on `count`.
Matrix sampleDesign(Design design, const std::vector<Range>& ranges, const Vector& usual, int count,
                    std::uint64_t seed);

/// How many rows that gives.
double designSize(Design design, int inputs, int count);

/// A standard normal number for each seed and index.
double normalDraw(std::uint64_t seed, std::uint64_t index);

/// The numbers below `count` in a random order.
std::vector<int> shuffled(int count, std::uint64_t seed);

} // namespace retort
