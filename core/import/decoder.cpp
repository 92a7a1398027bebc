#include "import/decoder.h"

#include "import/cell_text.h"

#include <algorithm>
#include <cerrno>
#include <cstring>

namespace retort::importing {
namespace {

constexpr std::size_t longestSequence = 4;

bool isOpen(iconv_t converter) {
    return reinterpret_cast<std::intptr_t>(converter) != -1;
}

/// "utf16le" for "UTF-16LE".
std::string keyOf(const std::string& encoding) {
    std::string key = folded(encoding);
    std::erase(key, '-');
    return key;
}

} // namespace

std::size_t asciiLength(std::string_view bytes) {
    std::size_t length = 0;
    for (std::uint64_t word = 0; length + sizeof word <= bytes.size(); length += sizeof word) {
        std::memcpy(&word, bytes.data() + length, sizeof word);
        if ((word & 0x8080'8080'8080'8080U) != 0) {
            break;
        }
    }
    return std::ranges::find_if_not(bytes.substr(length), isAscii) - bytes.begin();
}

std::size_t sequenceLength(std::string_view bytes) {
    const auto at = [bytes](std::size_t i) { return i < bytes.size() ? static_cast<unsigned char>(bytes[i]) : 0; };
    const int lead = at(0);
    // Overlong forms, surrogates and codes past U+10FFFF show in the second byte.
    if (lead < 0xC2 || lead > 0xF4 || (lead == 0xE0 && at(1) < 0xA0) || (lead == 0xED && at(1) > 0x9F) ||
        (lead == 0xF0 && at(1) < 0x90) || (lead == 0xF4 && at(1) > 0x8F)) {
        return 0;
    }
    const std::size_t length = 2 + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
    for (std::size_t i = 1; i < length; ++i) {
        if (at(i) < 0x80 || at(i) > 0xBF) {
            return 0;
        }
    }
    return length;
}

Decoder::Decoder(const std::string& encoding)
    : isUtf8_(keyOf(encoding) == "utf8"), converter_(iconv_open("UTF-8", isUtf8_ ? western.data() : encoding.c_str())) {
    if (keyOf(encoding).starts_with("utf16")) {
        unitBytes_ = 2;
    } else if (keyOf(encoding).starts_with("utf32")) {
        unitBytes_ = 4;
    }
}

Decoder::~Decoder() {
    if (isOpen(converter_)) {
        iconv_close(converter_);
    }
}

bool Decoder::knows(const std::string& encoding) {
    // To iconv, a name without letters or digits means the machine's own encoding, and a slash starts options.
    return !encoding.empty() && (isLetter(encoding.front()) || isDigit(encoding.front())) &&
           isAscii(encoding.front()) && encoding.find('/') == std::string::npos && isOpen(Decoder(encoding).converter_);
}

void Decoder::decode(std::string& bytes, bool isLast, std::string& text) {
    bytes.erase(0, isUtf8_ ? mend(bytes, isLast, text) : convert(bytes.data(), bytes.size(), isLast, text));
}

std::size_t Decoder::mend(std::string& bytes, bool isLast, std::string& text) {
    std::string_view rest = bytes;
    while (!rest.empty()) {
        std::size_t length = asciiLength(rest);
        length += sequenceLength(rest.substr(length));
        if (length > 0) {
            text.append(rest.substr(0, length));
        } else if (!isLast && rest.size() < longestSequence) {
            break;
        } else {
            const long strays = strayBytes_ + 1;
            length = convert(&bytes[bytes.size() - rest.size()], 1, true, text);
            strayBytes_ = strays;
        }
        rest.remove_prefix(length);
    }
    return bytes.size() - rest.size();
}

std::size_t Decoder::convert(char* bytes, std::size_t count, bool isLast, std::string& text) {
    constexpr std::string_view replacement = "\uFFFD";
    std::size_t left = count;
    std::size_t room = 0;
    while (left > 0) {
        if (room < 16) {
            text.resize(text.size() + 2 * left + 16);
            room += 2 * left + 16;
        }
        char* out = &text[text.size() - room];
        if (iconv(converter_, &bytes, &left, &out, &room) != static_cast<std::size_t>(-1) || room < 16) {
            continue;
        }
        if (errno == EINVAL && !isLast) {
            break;
        }
        const std::size_t skipped = std::min(unitBytes_, left);
        bytes += skipped;
        left -= skipped;
        room -= replacement.copy(out, replacement.size());
        ++strayBytes_;
    }
    text.resize(text.size() - room);
    return count - left;
}

std::optional<std::string> decoded(std::string bytes, const std::string& encoding) {
    if (!Decoder::knows(encoding)) {
        return std::nullopt;
    }
    Decoder decoder(encoding);
    std::string text;
    decoder.decode(bytes, false, text);
    return decoder.strayBytes() == 0 ? std::optional(text) : std::nullopt;
}

} // namespace retort::importing
