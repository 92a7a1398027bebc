#pragma once

#include <string>
#include <string_view>

namespace retort {

/// A column heading, split into the quantity and its unit. Both are views into the heading.
struct HeadingParts {
    std::string_view quantity;
    std::string_view unit; ///< Empty if the heading states none; `quantity` is then the whole heading.
};

/// Finds the unit in "T (°C)", "c [mmol/L]", "time/s", "T, K" and "Feed kg/h".
HeadingParts splitHeading(std::string_view heading);

/// The unit in the heading of a column that is known to hold times: "time_s", "t/h", "Minutes since start".
std::string timeUnitOfHeading(std::string_view heading);

} // namespace retort
