#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The spellings of the process industries. UDUNITS-2 lacks many, and misreads others: to it `Min` is a million inches,
// `C` a coulomb and `PV` a petavolt.
namespace retort {

std::string inLowerCase(std::string_view text);

/// With ASCII signs and powers, and one word for each spelling that has several, such as "deg C" and "bar(g)".
std::string withPlainSigns(std::string_view unit);

/// The seconds in a word for a span of time, in any case.
std::optional<double> secondsInWord(std::string_view word);

/// The words of any text that are units of time.
std::vector<std::string> timeWordsIn(std::string_view text);

/// The word in the terms of UDUNITS-2; empty for one that it would misread. Historians write whole units in capitals,
/// and in those (`isShouted`) M is a metre.
std::string definitionOf(std::string_view word, bool isShouted);

/// Whether the word counts turns, as rpm and Hz do.
bool countsTurns(std::string_view word);

} // namespace retort
