#include "import/text_source.h"

#include "import/limits.h"
#include "support/text.h"

#include <filesystem>

namespace retort::importing {
namespace {

long sizeOfRegularFile(const std::string& path) {
    std::error_code error;
    const std::filesystem::file_status status = std::filesystem::status(path, error);
    if (status.type() == std::filesystem::file_type::not_found) {
        throw InputError({path}, "there is no such file");
    }
    if (!error && !is_regular_file(status)) {
        throw InputError({path}, is_directory(status) ? "this is a folder, not a file" : "this is not a regular file");
    }
    const std::uintmax_t size = std::filesystem::file_size(path, error);
    if (error) {
        throw InputError({path}, "the file cannot be opened: " + error.message());
    }
    return static_cast<long>(size);
}

} // namespace

TextSource::TextSource(DataFile file, const std::optional<std::string>& given, const Monitor& monitor)
    : file_(std::move(file)), size_(file_.contents ? std::ssize(*file_.contents) : sizeOfRegularFile(file_.path)),
      stream_(file_.contents ? "" : file_.path, std::ios::binary) {
    if (size_ > mostFileBytes) {
        throw InputError({file_.path}, "the file is larger than the limit of " + counted(mostFileBytes, "byte"));
    }
    if (!file_.contents && !stream_) {
        throw InputError({file_.path}, "the file cannot be opened; check that you may read it");
    }
    if (given && (given->empty() || !QStringDecoder(given->c_str()).isValid())) {
        throw InputError({file_.path},
                         "there is no encoding " + inQuotes(*given) + suggestionOrChoices(*given, commonEncodings()));
    }
    encoding_ = unicodeForm(monitor).value_or(given.value_or(std::string(defaultEncoding)));
}

/// The one that a byte-order mark names, or UTF-8 if the whole file is valid as such.
std::optional<std::string> TextSource::unicodeForm(const Monitor& monitor) {
    constexpr long step = 1 << 15;
    const std::string first = bytes(0, 64);
    if (const std::optional<QStringConverter::Encoding> marked = QStringConverter::encodingForData(first)) {
        return QStringConverter::nameForEncoding(*marked);
    }
    QStringDecoder utf8(QStringConverter::Utf8);
    for (long offset = 0; offset < size_ && !utf8.hasError(); offset += step) {
        monitor.throwIfCancelled();
        // The line end shows up a character that the file's end cuts.
        const QString checked = utf8(bytes(offset, step) + (offset + step < size_ ? "" : "\n"));
    }
    // UTF-16 without a mark may be valid too, but has zeros.
    return utf8.hasError() || first.find('\0') != std::string::npos ? std::nullopt : std::optional("UTF-8");
}

std::string TextSource::bytes(long offset, long count) {
    if (file_.contents) {
        return file_.contents->substr(offset, count);
    }
    std::string block(std::min(count, size_ - offset), '\0');
    if (!stream_.seekg(offset).read(block.data(), std::ssize(block))) {
        throw InputError({file_.path}, "the file could not be read to its end; it may have changed meanwhile");
    }
    return block;
}

std::string TextSource::start(long count) {
    decoder_ = QStringDecoder(encoding_.c_str());
    encoder_.resetState();
    offset_ = 0;
    return next(count);
}

std::string TextSource::next(long count) {
    const std::string block = bytes(offset_, count);
    offset_ += std::ssize(block);
    return QByteArray(encoder_(QString(decoder_(block)))).toStdString();
}

} // namespace retort::importing
