#include "units/heading.h"

#include "support/text.h"
#include "units/spellings.h"
#include "units/unit_text.h"
#include "units/units.h"

#include <algorithm>
#include <array>

namespace retort {
namespace {

bool isOneOf(std::string_view word, std::string_view spacedWords) {
    return spacedWords.find(" " + std::string(word) + " ") != std::string_view::npos;
}

/// Leaves out "in", "1" and "-": "T (in)" is an inlet temperature, and "T (1)" is the first of several.
bool isUnitInHeading(std::string_view text) {
    return !isOneOf(text, " in 1 - ") && isKnownUnit(text);
}

/// In brackets the numerator may be any word, as in "cells/mL" and "g dry/L", if the denominator is a known unit.
bool isUnitInBrackets(std::string_view text) {
    const std::size_t slash = text.find('/');
    return isUnitInHeading(text) || (slash != std::string_view::npos && isUnitInHeading(text.substr(slash + 1)));
}

HeadingParts splitAtBracket(std::string_view heading) {
    int depth = 0;
    for (std::size_t at = heading.size(); at-- > 0;) {
        depth += static_cast<int>(heading[at] == ')' || heading[at] == ']') -
                 static_cast<int>(heading[at] == '(' || heading[at] == '[');
        if (depth == 0) {
            const std::string_view unit = trimmed(heading.substr(at + 1, heading.size() - at - 2));
            return {trimmed(heading.substr(0, at)), isUnitInBrackets(unit) || heading.ends_with(" [in]") ? unit : ""};
        }
    }
    return {};
}

/// Splits at the full-width brackets that East Asian keyboards type.
HeadingParts splitAtWideBracket(std::string_view heading) {
    constexpr std::string_view opening = "（";
    const std::size_t at = heading.find(opening);
    if (at == std::string_view::npos || !heading.ends_with("）")) {
        return {};
    }
    const std::string_view unit = heading.substr(at + opening.size(), heading.size() - at - 2 * opening.size());
    return {trimmed(heading.substr(0, at)), isUnitInBrackets(unit) ? unit : ""};
}

/// After a bare space only unmistakable units count, because words such as "drop", "min" and "A" are units too.
HeadingParts splitAtSpace(std::string_view heading) {
    for (std::size_t at = heading.find(' '); at != std::string_view::npos; at = heading.find(' ', at + 1)) {
        const std::string_view unit = heading.substr(at + 1);
        const bool hasComma = at > 0 && heading[at - 1] == ',';
        const bool isDistinct =
            (unit.size() > 3 && unit.find('/') != std::string_view::npos) || unit.starts_with("°") ||
            unit.starts_with('%') ||
            isOneOf(unit, " bar barg bara mbar kPa MPa psi psig degC rpm ppm kg kW m3 m³ g/L g/l t/h ");
        if ((hasComma || isDistinct) && !unit.starts_with('/') && isUnitInHeading(unit)) {
            return {heading.substr(0, at - (hasComma ? 1 : 0)), unit};
        }
    }
    return {};
}

/// Splits IUPAC's "quantity/unit". It leaves alone units such as "kg/h" and "t/h", and ratios such as "L/D".
HeadingParts splitAtSlash(std::string_view heading) {
    const std::size_t at = heading.find('/');
    if (at == std::string_view::npos) {
        return {};
    }
    const std::string_view quantity = trimmed(heading.substr(0, at));
    std::string_view unit = trimmed(heading.substr(at + 1));
    if (unit.starts_with('(') && unit.find(')') + 1 == unit.size()) {
        unit = unit.substr(1, unit.size() - 2);
    }
    const std::string_view lastWord = quantity.substr(quantity.find_last_of(" _") + 1);
    const bool isRatio = unit.find_first_not_of("ABCDEFGHIJLMNOPQRSTUVWXYZ0123456789") == std::string_view::npos ||
                         (quantity.starts_with('d') && unit.starts_with('d'));
    // A unit of time after the slash makes a rate, as in "Batches/day", unless the quantity is a time.
    const bool isTime = isOneOf(lastWord, " t time Time TIME tempo Tempo Zeit tau τ ");
    const bool isRate = secondsIn(unit) && (!isTime || (lastWord == "t" && secondsIn(unit) >= 3600));
    const bool isUnitItself =
        lastWord.size() == 1 ? isOneOf(lastWord, " g l L m J W K N S M s h d ") : isKnownUnit(lastWord);
    return {quantity, !isRatio && !isRate && !isUnitItself && isUnitInHeading(unit) ? unit : ""};
}

} // namespace

HeadingParts splitHeading(std::string_view heading) {
    if (heading.size() > 4 * longestUnit) {
        return {heading};
    }
    const auto isFound = [](const HeadingParts& parts) {
        return !parts.unit.empty() && !parts.quantity.empty() && !parts.quantity.ends_with('/');
    };
    if (heading.ends_with(')') || heading.ends_with(']')) {
        if (const HeadingParts parts = splitAtBracket(heading); isFound(parts)) {
            return parts;
        }
    }
    for (const auto& split : std::array{splitAtWideBracket, splitAtSlash, splitAtSpace}) {
        if (const HeadingParts parts = split(heading); isFound(parts)) {
            return parts;
        }
    }
    return {heading};
}

std::string timeUnitOfHeading(std::string_view heading) {
    const std::vector<std::string> words = timeWordsIn(heading);
    return words.empty() ? "" : words.back();
}

} // namespace retort
