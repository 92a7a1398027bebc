#pragma once

#include <string>
#include <string_view>
#include <vector>

// Cleans the UTF-8 text of a cell of differences that people cannot see.
namespace retort::importing {

inline bool isDigit(char byte) {
    return byte >= '0' && byte <= '9';
}

inline bool isAscii(char byte) {
    return static_cast<unsigned char>(byte) < 0x80;
}

inline bool isControl(char byte) {
    return static_cast<unsigned char>(byte) < ' ';
}

/// Bytes beyond ASCII count as letters.
inline bool isLetter(char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || !isAscii(byte);
}

/// Removes blanks, control characters and no-break spaces from both ends.
std::string_view stripped(std::string_view text);

/// Composes accents and makes no-break spaces plain, so that texts which look alike are equal.
std::string tidied(std::string_view text);

/// Like `tidied`, and also replaces line breaks and other control characters by a space.
std::string tidiedName(std::string_view text);

/// The form for comparison with keywords: lower case, plain letters for full-width ones, and no final point or colon.
std::string folded(std::string_view text);

/// Splits a name into folded words: "IP_TrendTime 2" gives ip, trend and time.
std::vector<std::string> wordsOf(std::string_view text);

} // namespace retort::importing
