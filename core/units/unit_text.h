#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The syntax of a unit as engineers write it. What its words mean is left to spellings.h and to UDUNITS-2.
namespace retort {

inline constexpr std::size_t longestUnit = 64;

struct UnitFactor {
    std::string word;
    int power = 1;
    bool followsUnit = false; ///< Only a space separates it from the previous word, as with "dry" in "kg dry".
};

/// A unit as a number times powers of words.
struct UnitProduct {
    double scale = 1;
    std::vector<UnitFactor> factors;
};

/// Reads "mol/(L min)", "mol L-1 min⁻¹", "W/m2.K" and "mg/100 mL". All that follows a slash is the denominator, as in
/// "J/kg K". Nothing if the text has no such form.
std::optional<UnitProduct> parseUnit(std::string_view text);

} // namespace retort
