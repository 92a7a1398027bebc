#include "import/file_format.h"

#include "import/cell_text.h"

#include <algorithm>
#include <array>

namespace retort::importing {

bool isWorkbook(TextSource& source, const Job& job) {
    constexpr std::array<std::pair<std::string_view, const char*>, 5> refused{
        {{"\xD0\xCF\x11\xE0", "this is an old .xls workbook or an encrypted one; save it as .xlsx without a password, "
                              "or as CSV"},
         {"%PDF-", "this is a PDF document; export the data as CSV or .xlsx"},
         {"\x1F\x8B", "this is a gzip archive; unpack it and open the file inside"},
         {"7z\xBC\xAF", "this is a 7-Zip archive; unpack it and open the file inside"},
         {"{\\rtf", "this is a rich-text document; save the data as plain text"}}};
    const std::string start = source.bytes(0, 8);
    if (start.empty()) {
        job.fail(0, "the file is empty");
    }
    for (const auto& [signature, message] : refused) {
        if (start.starts_with(signature)) {
            job.fail(0, message);
        }
    }
    if (start.starts_with("PK\x03\x04") || start.starts_with("PK\x05\x06")) {
        return true;
    }
    const std::string text(stripped(source.start(4096)));
    const long controls = std::ranges::count_if(text, [](char byte) {
        return isControl(byte) && std::string_view("\t\n\r\f\x1A\x1B").find(byte) == std::string_view::npos;
    });
    if (50 * controls > std::ssize(text) + 50) {
        job.fail(0, "this seems to be a binary file; export the data as CSV or .xlsx, or if it is UTF-16 text without "
                    "a byte-order mark, set " +
                        setting("encoding", "UTF-16LE"));
    }
    for (const std::string_view tag : {"<?xml", "<!doctype", "<html", "<table"}) {
        if (folded(text.substr(0, 12)).starts_with(tag)) {
            job.fail(0, "this is an XML or HTML page; open it in a spreadsheet and save it as .xlsx or CSV");
        }
    }
    return false;
}

} // namespace retort::importing
