#pragma once

#include "import/import.h"

#include <QStringConverter>

#include <fstream>

namespace retort::importing {

inline constexpr std::string_view defaultEncoding = "Windows-1252";

/// A regular file within the limits, or pasted text, as UTF-8 without a byte-order mark. It is Unicode, or else in the
/// `given` or default encoding. Throws InputError or Cancelled.
class TextSource {
public:
    TextSource(DataFile file, const std::optional<std::string>& given, const Monitor& monitor = {});

    const DataFile& file() const { return file_; }
    const std::string& encoding() const { return encoding_; }
    bool hasStrayBytes() const { return decoder_.hasError(); }
    bool isExhausted() const { return offset_ >= size_; }
    double shareRead() const { return static_cast<double>(offset_) / static_cast<double>(size_ + 1); }

    /// Tells a workbook from text by its first bytes. Fails for a file that is neither.
    bool isWorkbook();

    /// The text of the first `count` bytes.
    std::string start(long count);

    /// The text of the `count` bytes after those last read. A character that they cut comes with the next.
    std::string next(long count);

private:
    [[noreturn]] void fail(const std::string& message) const { throw InputError({file_.path}, message); }
    std::string bytes(long offset, long count);
    std::optional<std::string> unicodeForm(const Monitor& monitor);

    DataFile file_;
    long size_;
    std::ifstream stream_;
    std::string encoding_;
    QStringDecoder decoder_;
    QStringEncoder encoder_{QStringConverter::Utf8};
    long offset_ = 0;
};

} // namespace retort::importing
