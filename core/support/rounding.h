#pragma once

namespace retort {

/// The number that `value` reads as when it is written with `digits` significant digits. One that is not finite stays.
double roundedTo(double value, int digits);

} // namespace retort
