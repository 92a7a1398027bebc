#include "import/text/text_source.h"

#include "import/cells/cell_text.h"
#include "import/job.h"
#include "import/limits.h"
#include "support/text.h"

#include <array>
#include <filesystem>

namespace retort::importing {
namespace {

long sizeOfRegularFile(const std::string& path) {
    std::error_code error;
    const std::uintmax_t size = std::filesystem::file_size(path, error);
    if (error == std::errc::is_a_directory || error == std::errc::not_supported) {
        throw InputError({path}, "this is a folder or a device, not a regular file");
    }
    if (error) {
        const bool isAbsent = error == std::errc::no_such_file_or_directory;
        throw InputError({path}, isAbsent ? "there is no such file" : "the file cannot be opened: " + error.message());
    }
    return static_cast<long>(size);
}

} // namespace

TextSource::TextSource(DataFile file, const std::optional<std::string>& given, const Monitor& monitor)
    : file_(std::move(file)), size_(file_.contents ? std::ssize(*file_.contents) : sizeOfRegularFile(file_.path)),
      stream_(file_.contents ? "" : file_.path, std::ios::binary) {
    if (size_ > mostFileBytes) {
        fail("the file is larger than the limit of " + counted(mostFileBytes, "byte"));
    }
    if (!file_.contents && !stream_) {
        fail("the file cannot be opened; check that you may read it");
    }
    if (given && (given->empty() || !QStringDecoder(given->c_str()).isValid())) {
        fail("there is no encoding " + inQuotes(*given) + suggestionOrChoices(*given, commonEncodings()));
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
        fail("the file could not be read to its end; it may have changed meanwhile");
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

bool TextSource::isWorkbook() {
    constexpr std::array<std::pair<std::string_view, const char*>, 5> refused{
        {{"\xD0\xCF\x11\xE0", "this is an old .xls workbook or an encrypted one; save it as .xlsx without a password, "
                              "or as CSV"},
         {"%PDF-", "this is a PDF document; export the data as CSV or .xlsx"},
         {"\x1F\x8B", "this is a gzip archive; unpack it and open the file inside"},
         {"7z\xBC\xAF", "this is a 7-Zip archive; unpack it and open the file inside"},
         {"{\\rtf", "this is a rich-text document; save the data as plain text"}}};
    const std::string first = bytes(0, 8);
    if (first.empty()) {
        fail("the file is empty");
    }
    for (const auto& [signature, message] : refused) {
        if (first.starts_with(signature)) {
            fail(message);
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
        fail("this seems to be a binary file; export the data as CSV or .xlsx, or if it is UTF-16 text without "
             "a byte-order mark, set " +
             setting("encoding", "UTF-16LE"));
    }
    for (const std::string_view tag : {"<?xml", "<!doctype", "<html", "<table"}) {
        if (folded(text.substr(0, 12)).starts_with(tag)) {
            fail("this is an XML or HTML page; open it in a spreadsheet and save it as .xlsx or CSV");
        }
    }
    return false;
}

} // namespace retort::importing
