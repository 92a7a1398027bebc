#include "analyses/api/options.h"
#include "support/text.h"

#include <toml++/toml.h>

#include <cmath>
#include <sstream>

namespace retort {
namespace {

std::string tomlOf(bool flag) {
    return flag ? "true" : "false";
}

std::string tomlOf(double number) {
    // TOML reads digits alone as an integer, which has a narrower range.
    const std::string text = exactNumber(number);
    return std::isfinite(number) && std::abs(number) >= 1e15 && text.find_first_of(".e") == std::string::npos
               ? text + ".0"
               : text;
}

std::string tomlOf(const std::string& text) {
    std::ostringstream quoted;
    quoted << toml::toml_formatter(toml::value(text), toml::format_flags::allow_unicode_strings);
    return quoted.str();
}

template <class Item>
std::string tomlOf(const std::vector<Item>& items) {
    std::vector<std::string> parts(items.size());
    std::ranges::transform(items, parts.begin(), [](const Item& item) { return tomlOf(item); });
    return "[" + joined(parts, ", ") + "]";
}

template <class Item>
std::string tomlOf(const std::map<std::string, Item>& items) {
    std::vector<std::string> parts(items.size());
    std::ranges::transform(items, parts.begin(),
                           [](const auto& item) { return tomlKey(item.first) + " = " + tomlOf(item.second); });
    return parts.empty() ? "{}" : "{ " + joined(parts, ", ") + " }";
}

} // namespace

std::string toToml(const OptionValue& value, OptionType type) {
    if (type == pairOf(item::range)) {
        const auto& ends = std::get<NumberList>(value);
        return "[" + tomlOf(NumberList{ends.at(0), ends.at(1)}) + ", " + tomlOf(NumberList{ends.at(2), ends.at(3)}) +
               "]";
    }
    if (type == listOf(item::correlation)) {
        const auto& texts = std::get<NameList>(value);
        NameList pairs(texts.size() / 3);
        for (std::size_t i = 0; i < pairs.size(); ++i) {
            const double coefficient = parseNumber(texts[3 * i + 2]).value_or(notANumber);
            pairs[i] = joined({tomlOf(texts[3 * i]), tomlOf(texts[3 * i + 1]), tomlOf(coefficient)}, ", ");
        }
        return pairs.empty() ? "[]" : "[[" + joined(pairs, "], [") + "]]";
    }
    return std::visit([](const auto& held) { return tomlOf(held); }, value);
}

std::string tomlKey(const std::string& key) {
    constexpr std::string_view bare = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-";
    return !key.empty() && key.find_first_not_of(bare) == std::string::npos ? key : tomlOf(key);
}

} // namespace retort
