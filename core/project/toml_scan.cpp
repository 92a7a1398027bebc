#include "project/toml_scan.h"

#include "support/diagnostic.h"
#include "support/text.h"

#include <algorithm>

namespace retort {
namespace {

constexpr int deepestKey = 16;

/// The length of the string literal that `text` starts with.
std::size_t stringLength(std::string_view text) {
    const char quote = text.front();
    const std::string_view fence = text.substr(0, text.starts_with(std::string(3, quote)) ? 3 : 1);
    std::size_t end = fence.size();
    while (end < text.size() && !text.substr(end).starts_with(fence)) {
        end += quote == '"' && text[end] == '\\' ? 2 : 1;
    }
    end = std::min(text.size(), end + fence.size());
    // A long string may end in quotes of its own.
    return fence.size() == 3 ? std::min(text.size(), text.find_first_not_of(quote, end)) : end;
}

} // namespace

std::vector<TomlComment> scanToml(std::string_view text, const std::string& fileName) {
    std::vector<TomlComment> comments;
    int line = 1;
    int dots = 0;
    bool lineIsBlank = true;
    while (!text.empty()) {
        const char first = text.front();
        std::size_t length = 1;
        if (first == '#') {
            length = std::min(text.size(), text.find('\n'));
            comments.push_back({line, std::string(text.substr(0, length)), lineIsBlank});
        } else if (first == '"' || first == '\'') {
            length = stringLength(text);
        } else if (first == '\n' || first == ',' || first == '=') {
            dots = 0;
        } else if (first == '.' && ++dots > deepestKey) {
            throw InputError({fileName, line, 1},
                             "a key is nested deeper than the limit of " + counted(deepestKey, "level"));
        }
        lineIsBlank = first == '\n' || (lineIsBlank && (first == ' ' || first == '\t'));
        line += static_cast<int>(std::ranges::count(text.substr(0, length), '\n'));
        text.remove_prefix(length);
    }
    return comments;
}

} // namespace retort
