#include "import/file_format.h"

#include <array>

namespace retort::importing {

bool isWorkbook(ByteSource& source, const Job& job) {
    constexpr std::array<std::pair<std::string_view, const char*>, 5> refused{
        {{"\xD0\xCF\x11\xE0", "this is an old .xls workbook or an encrypted one; save it as .xlsx without a password, "
                              "or as CSV"},
         {"%PDF-", "this is a PDF document; export the data as CSV or .xlsx"},
         {"\x1F\x8B", "this is a gzip archive; unpack it and open the file inside"},
         {"7z\xBC\xAF", "this is a 7-Zip archive; unpack it and open the file inside"},
         {"{\\rtf", "this is a rich-text document; save the data as plain text"}}};
    const std::string start = source.firstBytes(8);
    if (start.empty()) {
        job.fail(0, "the file is empty");
    }
    for (const auto& [signature, message] : refused) {
        if (start.starts_with(signature)) {
            job.fail(0, message);
        }
    }
    return start.starts_with("PK\x03\x04") || start.starts_with("PK\x05\x06");
}

} // namespace retort::importing
