#pragma once

#include "analyses/api/figure.h"

// The range that an axis shows: its own, or else one that fits the data.
namespace retort {

Range rangeAcross(const Figure& figure);
Range rangeUp(const Panel& panel);

} // namespace retort
