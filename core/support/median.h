#pragma once

#include "support/basics.h"

#include <algorithm>
#include <vector>

namespace retort {

/// The middle value, and the larger of the two in the middle of an even number. There must be at least one.
inline double upperMedianOf(std::vector<double> values) {
    std::ranges::nth_element(values, values.begin() + sizeOf(values) / 2);
    return values[values.size() / 2];
}

} // namespace retort
