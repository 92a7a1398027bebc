#include "units/units.h"

#include "support/rounding.h"
#include "support/text.h"
#include "units/spellings.h"
#include "units/unit_text.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <mutex>
#include <numbers>
#include <stdexcept>
#include <udunits2.h>

namespace retort {
namespace {

using UnitPointer = std::unique_ptr<ut_unit, decltype(&ut_free)>;

UnitPointer owned(ut_unit* unit) {
    return {unit, ut_free};
}

/// UDUNITS-2 keeps its parser and its status in globals.
std::mutex libraryLock;

ut_system* unitSystem() {
    static ut_system* const system = [] {
        ut_set_error_message_handler(ut_ignore);
        return ut_read_xml(nullptr);
    }();
    if (system == nullptr) {
        throw std::runtime_error("the database of units is missing; install the package libudunits2-data");
    }
    return system;
}

struct Meaning {
    UnitPointer unit = owned(nullptr);
    UnitPointer denominator = owned(nullptr); ///< Tells a mass fraction from a mole fraction.
    std::vector<std::string> labels;          ///< The words that are not units, such as "cells".
    bool hasQualifier = false;
    bool isDifference = false;
    bool countsRevolutions = false;
    bool hasRadians = false;
};

void include(Meaning& meaning, const UnitFactor& factor, bool isAllCapitals, bool isAlone) {
    // In capitals, S is a second in the denominator and a siemens in the numerator.
    const std::string definition =
        isAllCapitals && factor.word == "S" && factor.power < 0 ? "s" : definitionOf(factor.word, isAllCapitals);
    UnitPointer unit = owned(definition.empty() ? nullptr : ut_parse(unitSystem(), definition.c_str(), UT_UTF8));
    if (!unit) {
        meaning.hasQualifier |= factor.followsUnit;
        meaning.labels.insert(meaning.labels.end(), factor.followsUnit ? 0 : 1, inLowerCase(factor.word));
        return;
    }
    meaning.countsRevolutions |= countsRevolutions(factor.word);
    meaning.hasRadians |= factor.word.starts_with("rad");
    // A product loses the offsets of its factors, as °C/min must.
    meaning.unit = isAlone && factor.power == 1
                       ? owned(ut_clone(unit.get()))
                       : owned(ut_multiply(meaning.unit.get(), owned(ut_raise(unit.get(), factor.power)).get()));
    if (factor.power < 0) {
        meaning.denominator = owned(ut_raise(unit.get(), -factor.power));
    }
}

/// The `unit` of the result is null if the text does not have the syntax of a unit.
Meaning meaningOf(std::string_view text) {
    Meaning meaning;
    for (const std::string_view mark : {"Δ", "∆", "delta_", "delta "}) {
        meaning.isDifference |= text.starts_with(mark);
        text.remove_prefix(text.starts_with(mark) ? mark.size() : 0);
    }
    const std::optional<UnitProduct> product = parseUnit(text);
    if (!product || (product->factors.empty() && text != "1" && text != "-")) {
        return meaning;
    }
    const bool isAllCapitals = text.find_first_of("/23") != std::string_view::npos &&
                               std::ranges::none_of(text, [](char byte) { return byte >= 'a' && byte <= 'z'; });
    meaning.unit = owned(ut_get_dimensionless_unit_one(unitSystem()));
    for (const UnitFactor& factor : product->factors) {
        include(meaning, factor, isAllCapitals, &factor == product->factors.data());
    }
    if (product->scale != 1) {
        meaning.unit = owned(ut_scale(product->scale, meaning.unit.get()));
    }
    return meaning;
}

/// Tests the quotient, because the library's own test also accepts a unit and its reciprocal.
bool haveOneDimension(const UnitPointer& first, const UnitPointer& second) {
    return ut_is_dimensionless(owned(ut_divide(first.get(), second.get())).get()) != 0;
}

bool areComparable(const Meaning& first, const Meaning& second) {
    return first.unit && second.unit && first.labels == second.labels;
}

bool areAlike(const Meaning& first, const Meaning& second) {
    const bool areShares = ut_is_dimensionless(first.unit.get()) != 0 && first.denominator && second.denominator;
    return haveOneDimension(first.unit, second.unit) &&
           (!areShares || haveOneDimension(first.denominator, second.denominator));
}

} // namespace

bool isKnownUnit(std::string_view text) {
    if (secondsIn(text)) {
        return true;
    }
    const std::scoped_lock lock(libraryLock);
    const Meaning meaning = meaningOf(text);
    return meaning.unit && meaning.labels.empty() && !meaning.hasQualifier;
}

std::optional<UnitConversion> unitConversion(std::string_view from, std::string_view to) {
    if (from == to) {
        return UnitConversion();
    }
    const std::scoped_lock lock(libraryLock);
    const Meaning source = meaningOf(from);
    const Meaning target = meaningOf(to);
    if (!areComparable(source, target) || !areAlike(source, target)) {
        return std::nullopt;
    }
    const std::unique_ptr<cv_converter, decltype(&cv_free)> converter(
        ut_get_converter(source.unit.get(), target.unit.get()), cv_free);
    if (!converter) {
        return std::nullopt;
    }
    // The factor is measured so far from 0 that the offset vanishes in rounding. Keeping 14 digits removes the
    // library's rounding error, so that 1 L is exactly 1 dm3.
    constexpr double far = 0x1p100;
    UnitConversion conversion{roundedTo(cv_convert_double(converter.get(), far) / far, 14),
                              roundedTo(cv_convert_double(converter.get(), 0), 13)};
    // The library takes a radian for 1, but a revolution is 2 pi radians.
    const int revolutions = static_cast<int>(source.countsRevolutions && target.hasRadians) -
                            static_cast<int>(target.countsRevolutions && source.hasRadians);
    conversion.factor *= std::pow(2 * std::numbers::pi, revolutions);
    if (!std::isfinite(conversion.offset) || !std::isnormal(conversion.factor)) {
        return std::nullopt;
    }
    return source.isDifference || target.isDifference ? conversion.ofDifferences() : conversion;
}

bool areIncompatible(std::string_view first, std::string_view second) {
    const std::scoped_lock lock(libraryLock);
    const Meaning one = meaningOf(first);
    const Meaning other = meaningOf(second);
    return areComparable(one, other) && !areAlike(one, other);
}

std::optional<double> secondsIn(std::string_view unit) {
    const std::optional<UnitProduct> product = parseUnit(unit);
    if (!product || product->factors.size() != 1 || product->factors.front().power != 1) {
        return std::nullopt;
    }
    const std::optional<double> seconds = secondsInWord(product->factors.front().word);
    return seconds ? std::optional(*seconds * product->scale) : std::nullopt;
}

bool isInverseTime(std::string_view unit) {
    return parseUnit(unit).value_or(UnitProduct()).factors.size() == 1 && !timeUnitsOfRate(unit).empty();
}

std::vector<std::string> timeUnitsOfRate(std::string_view unit) {
    const std::optional<UnitProduct> product = parseUnit(unit);
    std::vector<std::string> words;
    // A fractional or symbolic order, as in (L/mol)^0.5/h, leaves the time after the last slash.
    if (const std::size_t slash = unit.rfind('/'); !product && slash != std::string_view::npos) {
        words = timeWordsIn(unit.substr(slash));
    }
    for (const UnitFactor& factor : product.value_or(UnitProduct()).factors) {
        if (factor.power == -1 && secondsInWord(factor.word)) {
            words.push_back(factor.word);
        }
    }
    return words;
}

} // namespace retort
