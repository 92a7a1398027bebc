#include "import/text/text_source.h"

#include "import/cells/cell_text.h"
#include "import/import_state.h"
#include "import/limits.h"
#include "support/text.h"

#include <array>

namespace retort::importing {

TextSource::TextSource(DataFile file, const std::optional<std::string>& given, const Monitor& monitor)
    : bytes_(std::move(file), mostFileBytes) {
    if (given && (given->empty() || !QStringDecoder(given->c_str()).isValid())) {
        fail("unknown-choice",
             "there is no encoding " + inQuotes(*given) + suggestionOrChoices(*given, commonEncodings()));
    }
    encoding_ = unicodeForm(monitor).value_or(given.value_or(std::string(defaultEncoding)));
}

/// The Unicode encoding that a byte-order mark names, or UTF-8 if the whole file is valid as such; otherwise nothing.
std::optional<std::string> TextSource::unicodeForm(const Monitor& monitor) {
    constexpr long step = 1 << 15;
    const std::string first = bytes_.read(0, 64);
    if (const std::optional<QStringConverter::Encoding> marked = QStringConverter::encodingForData(first)) {
        return QStringConverter::nameForEncoding(*marked);
    }
    QStringDecoder utf8(QStringConverter::Utf8);
    for (long offset = 0; offset < bytes_.size() && !utf8.hasError(); offset += step) {
        monitor.throwIfCancelled();
        // The added line end reveals a character that the end of the file cuts in two.
        const QString checked = utf8(bytes_.read(offset, step) + (offset + step < bytes_.size() ? "" : "\n"));
    }
    // UTF-16 without a mark may be valid too, but has zeros.
    return utf8.hasError() || first.find('\0') != std::string::npos ? std::nullopt : std::optional("UTF-8");
}

std::string TextSource::start(long count) {
    decoder_ = QStringDecoder(encoding_.c_str());
    encoder_.resetState();
    offset_ = 0;
    return next(count);
}

std::string TextSource::next(long count) {
    const std::string block = bytes_.read(offset_, count);
    offset_ += std::ssize(block);
    return QByteArray(encoder_(QString(decoder_(block)))).toStdString();
}

bool TextSource::isWorkbook() {
    constexpr std::array<std::pair<std::string_view, const char*>, 5> refused{
        {{"\xD0\xCF\x11\xE0", "this is an old .xls workbook or an encrypted one; save it as .xlsx without a password, "
                              "or as CSV"},
         {"%PDF-", "this is a PDF document; export the data as CSV or .xlsx"},
         {"\x1F\x8B", "this is a gzip archive; unpack it and open the file inside"},
         {"7z\xBC\xAF", "this is a 7-Zip archive; unpack it and open the file inside"},
         {"{\\rtf", "this is a rich-text document; save the data as plain text"}}};
    const std::string first = bytes_.read(0, 8);
    if (first.empty()) {
        fail("no-data", "the file is empty");
    }
    for (const auto& [signature, message] : refused) {
        if (first.starts_with(signature)) {
            fail("unsupported", message);
        }
    }
    if (first.starts_with("PK\x03\x04") || first.starts_with("PK\x05\x06")) {
        return true;
    }
    const std::string text(stripped(start(4096)));
    const long controls = std::ranges::count_if(text, [](char byte) {
        return isControl(byte) && std::string_view("\t\n\r\f\x1A\x1B").find(byte) == std::string_view::npos;
    });
    if (50 * controls > std::ssize(text) + 50) {
        fail("binary-file",
             "this seems to be a binary file; export the data as CSV or .xlsx, or if it is UTF-16 text without "
             "a byte-order mark, set " +
                 setting("encoding", "UTF-16LE"));
    }
    for (const std::string_view tag : {"<?xml", "<!doctype", "<html", "<table"}) {
        if (folded(text.substr(0, 12)).starts_with(tag)) {
            fail("unsupported", "this is an XML or HTML page; open it in a spreadsheet and save it as .xlsx or CSV");
        }
    }
    return false;
}

} // namespace retort::importing
