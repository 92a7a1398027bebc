#include "project/toml_scan.h"

#include "support/diagnostic.h"
#include "support/text.h"

#include <algorithm>
#include <utility>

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

/// Follows where statements begin and end. It is given all of a text but its comments.
class StatementFinder {
public:
    explicit StatementFinder(std::string_view text) : lineStart_(text.data()) {}

    /// `token` is one character or a whole string, and starts on `line`.
    void take(std::string_view token, int line) {
        const char first = token.front();
        if (first == '\n' || first == ' ' || first == '\t' || first == '\r') {
            isOpen_ = isOpen_ && (first != '\n' || depth_ > 0);
            lineStart_ = first == '\n' ? token.data() + 1 : lineStart_;
            return;
        }
        if (!std::exchange(isOpen_, true)) {
            statements.push_back({.firstLine = line});
        }
        TomlStatement& statement = statements.back();
        statement.lastLine = line + static_cast<int>(std::ranges::count(token, '\n'));
        if (!statement.isHeader()) {
            statement.value = {statement.value.data(), token.data() + token.size()};
        } else if (first == '=') {
            statement.equalsColumn = characterCount({lineStart_, token.data()}) + 1;
            statement.value = token.substr(1);
        }
        depth_ += first == '[' || first == '{' ? 1 : 0;
        depth_ -= first == ']' || first == '}' ? 1 : 0;
    }

    std::vector<TomlStatement> statements;

private:
    const char* lineStart_;
    bool isOpen_ = false;
    int depth_ = 0;
};

} // namespace

TomlLayout scanToml(std::string_view text, const std::string& fileName) {
    std::vector<TomlComment> comments;
    StatementFinder finder(text);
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
            throw InputError({fileName, line, 1}, "size-limit",
                             "a key is nested deeper than the limit of " + counted(deepestKey, "level"));
        }
        if (first != '#') {
            finder.take(text.substr(0, length), line);
        }
        lineIsBlank = first == '\n' || (lineIsBlank && (first == ' ' || first == '\t'));
        line += static_cast<int>(std::ranges::count(text.substr(0, length), '\n'));
        text.remove_prefix(length);
    }
    return {std::move(comments), std::move(finder.statements)};
}

} // namespace retort
