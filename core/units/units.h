#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The meaning of units, from UDUNITS-2 and the spellings of the process industries. All functions are thread-safe.
namespace retort {

struct UnitConversion {
    double factor = 1;
    double offset = 0; ///< Not zero only for temperatures and gauge pressures.

    double operator()(double value) const { return factor * value + offset; }
    bool changesNumbers() const { return factor != 1 || offset != 0; }

    /// For a difference or a standard deviation, which takes no offset.
    UnitConversion ofDifferences() const { return {factor, 0}; }
};

/// Whether every word of the text is a unit.
bool isKnownUnit(std::string_view text);

/// The conversion between two units of the same dimension; otherwise nothing. A word that is not a unit must appear in
/// both, as in "cells/mL" and "cells/L", unless it only qualifies the unit before it, as in "kg dry". A unit that
/// starts with Δ or "delta" denotes a difference.
std::optional<UnitConversion> unitConversion(std::string_view from, std::string_view to);

/// Whether both units are known and have different dimensions.
bool areIncompatible(std::string_view first, std::string_view second);

/// The length of a unit of time in seconds; nothing for any other unit.
std::optional<double> secondsIn(std::string_view unit);

/// Whether the unit is that of a first-order rate constant, such as 1/h.
bool isInverseTime(std::string_view unit);

/// The units of time in the denominator: "min" for "mol/(L min)".
std::vector<std::string> timeUnitsOfRate(std::string_view unit);

} // namespace retort
