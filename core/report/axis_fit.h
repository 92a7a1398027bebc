#pragma once

#include "analyses/api/figure.h"

// The range that an axis shows: its own, or else one that fits the data.
namespace retort {

Range xRangeOf(const Figure& figure);
Range yRangeOf(const Panel& panel);

} // namespace retort
