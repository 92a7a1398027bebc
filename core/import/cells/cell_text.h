#pragma once

#include <string>
#include <string_view>
#include <vector>

// The UTF-8 text of a cell, freed of what people cannot see.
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

/// Without blanks, control characters and no-break spaces at its ends.
std::string_view stripped(std::string_view text);

/// With accents composed and no-break spaces made plain, so that texts which look alike are equal.
std::string tidied(std::string_view text);

/// Tidied and on one line.
std::string tidiedName(std::string_view text);

/// For comparison with keywords: in lower case, with plain letters for full-width ones and no final point or colon.
std::string folded(std::string_view text);

/// The folded runs of letters: "IP_TrendTime 2" gives ip, trend and time.
std::vector<std::string> wordsOf(std::string_view text);

} // namespace retort::importing
