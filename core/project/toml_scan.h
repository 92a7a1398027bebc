#pragma once

#include <string>
#include <vector>

namespace retort {

struct TomlComment {
    int line = 0;
    std::string text; ///< From its '#' on.
    bool standsAlone = false;
};

/// A table's header, or a key with its value.
struct TomlStatement {
    int firstLine = 0;
    int lastLine = 0;
    int equalsColumn = 0;   ///< In characters from 1; 0 for a header.
    std::string_view value; ///< As it is written, with the comments inside it.

    bool isHeader() const { return equalsColumn == 0; }
};

/// What the parser drops, in the order of the text.
struct TomlLayout {
    std::vector<TomlComment> comments;
    std::vector<TomlStatement> statements;
};

/// The result refers to `text`. Throws InputError for keys nested so deeply that the parser would overflow its stack.
TomlLayout scanToml(std::string_view text, const std::string& fileName);

} // namespace retort
