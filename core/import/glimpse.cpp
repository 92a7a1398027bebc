#include "import/import.h"

#include "import/cell_text.h"
#include "import/decoder.h"
#include "import/encoding.h"
#include "import/file_format.h"
#include "import/sheet_rows.h"
#include "support/basics.h"
#include "support/text.h"

namespace retort {
namespace {

using namespace importing;

constexpr int glimpsedRows = 40;
constexpr std::size_t glimpsedRowBytes = 400;
constexpr long glimpsedBytes = 4'000'000;

std::string shortened(std::string_view row) {
    std::size_t end = std::min(row.size(), glimpsedRowBytes);
    while (end < row.size() && !isAscii(row[end]) && sequenceLength(row.substr(end)) == 0) {
        --end;
    }
    std::string shown(row.substr(0, end));
    std::ranges::replace_if(
        shown, [](char byte) { return isAscii(byte) && byte < ' ' && byte != '\t'; }, ' ');
    return end < row.size() ? shown + "..." : shown;
}

void glimpseText(ByteSource& source, Job& job, FileGlimpse& glimpse) {
    std::string bytes = source.firstBytes(glimpsedBytes);
    std::string text;
    Decoder(chooseEncoding(source, glimpsedBytes, job)).decode(bytes, source.size() <= glimpsedBytes, text);
    std::string_view rest = std::string_view(text).substr(text.starts_with("\uFEFF") ? 3 : 0);
    while (!rest.empty() && sizeOf(glimpse.rows) < glimpsedRows) {
        const std::size_t end = std::min(rest.find_first_of("\r\n"), rest.size());
        glimpse.rows.push_back(shortened(rest.substr(0, end)));
        rest.remove_prefix(std::min(end + (rest.substr(end).starts_with("\r\n") ? 2 : 1), rest.size()));
    }
}

void glimpseSheet(const DataFile& file, Job& job, FileGlimpse& glimpse) {
    const Workbook workbook(file, job.monitor);
    glimpse.sheets = namesOf(workbook.sheets());
    SheetRows rows(workbook, chooseSheet(workbook, job), job.monitor);
    rows.start(glimpsedRows);
    for (Row row; rows.next(row);) {
        std::string line;
        for (const Cell& cell : row.cells) {
            line.append(&cell == row.cells.data() ? "" : "\t").append(tidiedName(cell.text));
        }
        glimpse.rows.resize(row.number - 1);
        glimpse.rows.push_back(shortened(line));
    }
}

} // namespace

FileGlimpse glimpseOf(const DataFile& file, const ImportChoices& choices) {
    Job job{.path = file.path, .given = choices};
    FileGlimpse glimpse;
    try {
        ByteSource source(file);
        if (isWorkbook(source, job)) {
            glimpseSheet(file, job, glimpse);
        } else {
            glimpseText(source, job, glimpse);
        }
    } catch (const InputError&) {
        // What was seen before the fault still helps; importData names the fault.
        return glimpse;
    }
    return glimpse;
}

} // namespace retort
