#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Numbers are read and written without the C locale, which Qt sets to the user's and which may have a decimal comma.
namespace retort {

/// The shortest text that reads back as exactly `value`.
std::string exactNumber(double value);

/// `value` rounded to `digits` significant digits, for people.
std::string briefNumber(double value, int digits = 6);

/// A finite number with a decimal point that fills the whole of `text`.
std::optional<double> parseNumber(std::string_view text);

/// "12.5 %" for 0.125. A fraction that would round up to 100 % gets more digits.
std::string percent(double fraction, int digits = 3);

/// "T = 350 K".
std::string quantityText(std::string_view name, double value, std::string_view unit, int digits = 6);

/// The text in single quotes, shortened when it would swamp a message.
std::string inQuotes(std::string_view text);

std::string joined(const std::vector<std::string>& items, std::string_view separator);

/// "a, b and c"; a long list ends in "and 12 more".
std::string listed(const std::vector<std::string>& items);

/// "1 fold", "2 folds".
std::string counted(long count, std::string_view singular, std::string_view plural = {});

/// Makes a message that starts with an ordinary word fit to start a sentence.
std::string capitalised(std::string text);

/// Changes only the ASCII letters, whatever the locale.
std::string inLowerCase(std::string_view text);

std::string_view trimmed(std::string_view text);

/// The number of characters in UTF-8 text.
int characterCount(std::string_view text);

/// "; did you mean 'rate'?" when one of `candidates` is close to `name`, otherwise nothing.
std::string suggestion(std::string_view name, const std::vector<std::string>& candidates);

/// The same, but names the choices when none is close.
std::string suggestionOrChoices(std::string_view name, const std::vector<std::string>& candidates);

template <class Container>
std::vector<std::string> namesOf(const Container& items) {
    std::vector<std::string> names;
    names.reserve(items.size());
    for (const auto& item : items) {
        names.push_back(item.name);
    }
    return names;
}

} // namespace retort
