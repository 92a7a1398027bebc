#include "data/unit_match.h"

#include "support/text.h"

#include <array>

namespace retort {
namespace {

double sizeOfValues(const MeasuredQuantity& quantity) {
    const Range extent = quantity.extent();
    return extent.low <= extent.high ? std::max(-extent.low, extent.high) : 0;
}

/// Whether the name denotes a difference, as "dT" and "T_rise" do and "T riser" does not.
bool isNamedAsDifference(std::string_view name) {
    constexpr std::array starts{"Δ", "∆", "delta", "Delta", "DELTA", "dT", "DT", "dP"};
    constexpr std::array words{" diff ", " difference ", " rise ", " drop ", " superheat ", " lmtd "};
    std::string spaced = " " + inLowerCase(name) + " ";
    std::ranges::replace_if(
        spaced, [](char byte) { return byte < 'a' || byte > 'z'; }, ' ');
    return std::ranges::any_of(starts, [name](const char* start) { return name.starts_with(start); }) ||
           std::ranges::any_of(words, [&spaced](const char* word) { return spaced.find(word) != std::string::npos; });
}

/// Whether one side stays below 100 K while the other, as a temperature, stays above 200 K. The two can then only be
/// differences, such as 5 K and 7 °C.
bool isTooColdToBeAbsolute(const MeasuredQuantity& one, const MeasuredQuantity& other) {
    const std::optional<UnitConversion> own = unitConversion(one.unit, "K");
    const std::optional<UnitConversion> theirs = unitConversion(other.unit, "K");
    if (!own || !theirs || own->offset != 0) {
        return false;
    }
    const double size = (*own)(sizeOfValues(one));
    return size > 0 && size < 100 && (*theirs)(other.extent().low) > 200;
}

/// A variable without a unit may be a fraction or a percentage. It is a fraction if it runs up to 1 and no further, or
/// if it is small and its size is nearer to that of the readings as fractions than as they stand.
bool isFractionOf(const MeasuredQuantity& percentages, const MeasuredQuantity& target) {
    const Range extent = target.extent();
    const double size = std::max(-extent.low, extent.high);
    const bool runsUpToOne = extent.width() > 0 && std::abs(size - 1) < 0.01;
    return runsUpToOne || (size > 0 && size <= 3 && sizeOfValues(percentages) > (size > 1 ? 30 : 10) * size);
}

} // namespace

std::string UnitMatch::sentence(const std::string& column, const Dataset& data) const {
    return inQuotes(column) + " of " + inQuotes(data.name) + " was " + done + ".";
}

MeasuredQuantity quantityOf(const Column& column) {
    return {column.name, column.unit, [&column] { return extentOf(*column.numbers()); }};
}

UnitMatch matchUnits(const MeasuredQuantity& readings, const MeasuredQuantity& target) {
    if (readings.unit == "%" && target.unit.empty()) {
        const std::string reason = ", judging by the size of " + inQuotes(target.name) + ", which has no unit";
        return isFractionOf(readings, target) ? UnitMatch{{0.01}, "converted from % to a fraction" + reason}
                                              : UnitMatch{{}, "kept in %" + reason};
    }
    if (readings.unit.empty() || target.unit.empty()) {
        return {};
    }
    const std::optional<UnitConversion> conversion = unitConversion(readings.unit, target.unit);
    if (!conversion) {
        const std::string both = inQuotes(readings.name) + " is in " + readings.unit + ", which ";
        const std::string goal = target.unit + ", the unit of " + inQuotes(target.name);
        return areIncompatible(readings.unit, target.unit)
                   ? UnitMatch{.error = Message("unit-mismatch", both + "cannot be converted to " + goal)}
                   : UnitMatch{.warning = Message("unknown-unit", both + "was taken to mean " + goal +
                                                                      ", since one of the two is not a known unit")};
    }
    const std::string done = "converted from " + readings.unit + " to " + target.unit;
    if (conversion->offset != 0 &&
        (isNamedAsDifference(readings.name) || isNamedAsDifference(target.name) ||
         isTooColdToBeAbsolute(readings, target) || isTooColdToBeAbsolute(target, readings))) {
        return {conversion->ofDifferences(), done + " as a difference, without an offset"};
    }
    return {*conversion, conversion->changesNumbers() ? done : ""};
}

Column convertedColumn(const Column& column, const UnitConversion& conversion, const std::string& unit) {
    Numbers values(column.numbers()->size());
    std::ranges::transform(*column.numbers(), values.begin(), conversion);
    Column converted = column.with(std::move(values));
    converted.unit = unit;
    return converted;
}

} // namespace retort
