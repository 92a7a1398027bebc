#pragma once

#include "exchange/xppaut/lines.h"

namespace retort::xpp {

/// Repeats each line with a range, and each %[..] block, once for each index. As in XPPAUT, this works on the text
/// before any formula is read: x[j+1] becomes the name x4, and [j] the number 3.
std::vector<Line> expandArrays(const std::vector<Line>& lines);

} // namespace retort::xpp
