#pragma once

#include "data/table.h"

#include <set>

namespace retort {

/// The numbers that stand for "no reading" in a column: customary ones, such as -999, that lie far beyond its readings.
std::set<double> sentinelsOf(const Numbers& column);

} // namespace retort
