#pragma once

#include <iconv.h>

#include <optional>
#include <string>
#include <string_view>

namespace retort::importing {

inline constexpr std::string_view utf8 = "UTF-8";
inline constexpr std::string_view western = "Windows-1252";

/// The number of ASCII bytes with which `bytes` start.
std::size_t asciiLength(std::string_view bytes);

/// The length of the UTF-8 character beyond ASCII with which `bytes` start; 0 if there is none.
std::size_t sequenceLength(std::string_view bytes);

/// Turns blocks of bytes into valid UTF-8.
class Decoder {
public:
    /// The encoding must be known.
    explicit Decoder(const std::string& encoding);
    Decoder(const Decoder&) = delete;
    Decoder& operator=(const Decoder&) = delete;
    ~Decoder();

    static bool knows(const std::string& encoding);

    /// Appends the text and takes from `bytes` what it has used; a character cut by the block's end stays.
    void decode(std::string& bytes, bool isLast, std::string& text);

    /// Bytes that do not belong to the encoding. Within UTF-8 they are read as Windows-1252, otherwise as U+FFFD.
    long strayBytes() const { return strayBytes_; }

private:
    std::size_t mend(std::string& bytes, bool isLast, std::string& text);
    std::size_t convert(char* bytes, std::size_t count, bool isLast, std::string& text);

    bool isUtf8_;
    std::size_t unitBytes_ = 1;
    iconv_t converter_;
    long strayBytes_ = 0;
};

/// Nothing if the bytes do not belong to the encoding.
std::optional<std::string> decoded(std::string bytes, const std::string& encoding);

} // namespace retort::importing
