#pragma once

#include "support/basics.h"

#include <algorithm>
#include <vector>

namespace retort {

/// The median, or of an even number of values the larger of the middle two. There must be at least one value.
inline double upperMedianOf(std::vector<double> values) {
    std::ranges::nth_element(values, values.begin() + sizeOf(values) / 2);
    return values[values.size() / 2];
}

} // namespace retort
