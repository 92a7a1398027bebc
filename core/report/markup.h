#pragma once

#include <string>
#include <string_view>
#include <vector>

// The texts of composed figures: \alpha, C_A, T_{in}, s^{-1}, and \\ for a new line.
namespace retort {

enum class Script { Normal, Sub, Super };

/// A stretch of text at one height. A new line is a run of its own, "\n".
struct TextRun {
    std::string text;
    Script script = Script::Normal;

    bool operator==(const TextRun&) const = default;
};

struct ParsedMarkup {
    std::vector<TextRun> runs;
    std::vector<std::string> faults; ///< What was not understood, and is drawn as it was typed.
};

ParsedMarkup parseMarkup(std::string_view markup);

/// Markup that is drawn as this very text, such as a name with an underscore.
std::string literalMarkup(std::string_view text);

} // namespace retort
