#pragma once

#include <string>
#include <vector>

namespace retort {

struct TomlComment {
    int line = 0;
    std::string text; ///< From its '#' on.
    bool standsAlone = false;
};

/// The comments of a TOML text, which the parser drops. Throws InputError for keys nested so deeply that the parser
/// would overflow its stack.
std::vector<TomlComment> scanToml(std::string_view text, const std::string& fileName);

} // namespace retort
