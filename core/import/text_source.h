#pragma once

#include "import/byte_source.h"

#include <QStringConverter>

namespace retort::importing {

inline constexpr std::string_view defaultEncoding = "Windows-1252";

/// Any text file as UTF-8, without its byte-order mark. It is Unicode, or else in the `given` or default encoding.
class TextSource {
public:
    /// Throws InputError or Cancelled.
    TextSource(ByteSource& bytes, const std::optional<std::string>& given, const Monitor& monitor = {});

    const ByteSource& bytes() const { return *bytes_; }
    const std::string& encoding() const { return encoding_; }
    bool hasStrayBytes() const { return decoder_.hasError(); }
    long bytesRead() const { return offset_; }

    /// The text of the first `count` bytes.
    std::string start(long count);

    /// The text of the `count` bytes after those last read. A character that they cut comes with the next.
    std::string next(long count);

private:
    ByteSource* bytes_;
    std::string encoding_;
    QStringDecoder decoder_;
    QStringEncoder encoder_{QStringConverter::Utf8};
    long offset_ = 0;
};

} // namespace retort::importing
