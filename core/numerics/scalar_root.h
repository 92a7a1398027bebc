#pragma once

#include <functional>

namespace retort {

struct Sample {
    double position = 0;
    double value = 0;
};

/// A zero of `function` between two samples of opposite sign, to within `tolerance` in position. Where the function
/// jumps over zero, this is the jump. If it returns NaN, the search ends with the best estimate so far.
double findZero(const std::function<double(double)>& function, Sample a, Sample b, double tolerance);

} // namespace retort
