#pragma once

#include "import/files/file_bytes.h"

#include <QStringConverter>

namespace retort::importing {

inline constexpr std::string_view defaultEncoding = "Windows-1252";

/// Decodes a data file or pasted text into UTF-8 without a byte-order mark. The source is Unicode, or else in the
/// `given` or default encoding. Throws InputError or Cancelled.
class TextSource {
public:
    TextSource(DataFile file, const std::optional<std::string>& given, const Monitor& monitor = {});

    const std::string& path() const { return bytes_.path(); }
    const std::string& encoding() const { return encoding_; }
    bool hasStrayBytes() const { return decoder_.hasError(); }
    bool isExhausted() const { return offset_ >= bytes_.size(); }
    double shareRead() const { return static_cast<double>(offset_) / static_cast<double>(bytes_.size() + 1); }

    /// Tells a workbook from text by its first bytes. Throws InputError for a file that is neither.
    bool isWorkbook();

    /// The text of the first `count` bytes.
    std::string start(long count);

    /// The text of the next `count` bytes. A character that they cut in two comes with the following call.
    std::string next(long count);

private:
    [[noreturn]] void fail(MessageKind kind, const std::string& text) const { throw InputError({path()}, kind, text); }
    std::optional<std::string> unicodeForm(const Monitor& monitor);

    FileBytes bytes_;
    std::string encoding_;
    QStringDecoder decoder_;
    QStringEncoder encoder_{QStringConverter::Utf8};
    long offset_ = 0;
};

} // namespace retort::importing
