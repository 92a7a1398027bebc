#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The unit spellings of the process industries. UDUNITS-2 lacks many and misreads others: it takes `Min` for a million
// inches, `C` for a coulomb and `PV` for a petavolt.
namespace retort {

/// Rewrites a unit with ASCII signs and powers, and joins spellings such as "deg C" and "bar(g)" into one word.
std::string withPlainSigns(std::string_view unit);

/// The length in seconds of a unit of time such as "min" or "Hours"; nothing for any other word.
std::optional<double> secondsInWord(std::string_view word);

/// The words of any text that are units of time.
std::vector<std::string> timeWordsIn(std::string_view text);

/// Translates one word of a unit for UDUNITS-2; empty for a word that the library would misread. Historians often write
/// a whole unit in capitals, and there M is a metre.
std::string definitionOf(std::string_view word, bool isAllCapitals);

/// Whether the word counts revolutions, as rpm and Hz do.
bool countsRevolutions(std::string_view word);

} // namespace retort
