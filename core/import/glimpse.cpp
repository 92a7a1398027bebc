#include "import/import.h"

#include "import/cells/cell_text.h"
#include "import/text/text_source.h"
#include "import/workbook/sheet_rows.h"
#include "support/basics.h"
#include "support/text.h"

namespace retort {
namespace {

using namespace importing;

constexpr int glimpsedRows = 40;
constexpr int glimpsedRowLength = 400;
constexpr long glimpsedBytes = 4'000'000;

std::string shortened(std::string row) {
    std::ranges::replace_if(
        row, [](char byte) { return isControl(byte) && byte != '\t'; }, ' ');
    const QString whole = QString::fromStdString(row);
    return whole.size() > glimpsedRowLength ? whole.left(glimpsedRowLength).toStdString() + "..." : row;
}

void glimpseText(TextSource& source, FileGlimpse& glimpse) {
    const std::string text = source.start(glimpsedBytes);
    for (std::size_t at = 0; at < text.size() && sizeOf(glimpse.rows) < glimpsedRows;) {
        const std::size_t end = std::min(text.find_first_of("\r\n", at), text.size());
        glimpse.rows.push_back(shortened(text.substr(at, end - at)));
        at = end + (text.compare(end, 2, "\r\n") == 0 ? 2 : 1);
    }
}

void glimpseSheet(const DataFile& file, Job job, FileGlimpse& glimpse) {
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
    FileGlimpse glimpse;
    try {
        TextSource source(file, choices.encoding);
        if (source.isWorkbook()) {
            glimpseSheet(file, {.path = file.path, .given = choices}, glimpse);
        } else {
            glimpseText(source, glimpse);
        }
    } catch (const InputError&) {
        // What was seen before the fault still helps; importData names the fault.
    }
    return glimpse;
}

} // namespace retort
