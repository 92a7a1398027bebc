#include "import/text_source.h"

#include "support/text.h"

namespace retort::importing {
namespace {

/// The form of Unicode that a byte-order mark names, or UTF-8 if the whole file is valid as such.
std::optional<std::string> unicodeFormOf(ByteSource& bytes, const Monitor& monitor) {
    constexpr long step = 1 << 16;
    const std::string start = bytes.read(0, 64);
    if (const std::optional<QStringConverter::Encoding> marked = QStringConverter::encodingForData(start)) {
        return QStringConverter::nameForEncoding(*marked);
    }
    QStringDecoder utf8(QStringConverter::Utf8);
    QString text;
    for (long offset = 0; offset < bytes.size() && !utf8.hasError(); offset += step) {
        monitor.throwIfCancelled();
        // The line end shows up a character that the file's end cuts.
        text = utf8(bytes.read(offset, step) + (offset + step < bytes.size() ? "" : "\n"));
    }
    // The zeros of UTF-16 without a mark are valid too.
    return utf8.hasError() || start.find('\0') != std::string::npos ? std::nullopt : std::optional("UTF-8");
}

} // namespace

TextSource::TextSource(ByteSource& bytes, const std::optional<std::string>& given, const Monitor& monitor)
    : bytes_(&bytes), encoding_(unicodeFormOf(bytes, monitor).value_or(given.value_or(std::string(defaultEncoding)))),
      decoder_(encoding_.c_str()) {
    if (given && !QStringDecoder(given->c_str()).isValid()) {
        throw InputError({bytes.file().path},
                         "there is no encoding " + inQuotes(*given) + suggestionOrChoices(*given, commonEncodings()));
    }
}

std::string TextSource::start(long count) {
    decoder_ = QStringDecoder(encoding_.c_str());
    encoder_.resetState();
    offset_ = 0;
    return next(count);
}

std::string TextSource::next(long count) {
    const std::string block = bytes_->read(offset_, count);
    offset_ += std::ssize(block);
    return QByteArray(encoder_(QString(decoder_(block)))).toStdString();
}

} // namespace retort::importing
