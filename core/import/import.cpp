#include "import/import.h"

#include "import/cells/cell_text.h"
#include "import/cells/vocabulary.h"
#include "import/layout/column_units.h"
#include "import/layout/discarded_cells.h"
#include "import/layout/long_layout.h"
#include "import/layout/row_filter.h"
#include "import/layout/table_reader.h"
#include "import/layout/times.h"
#include "import/layout/wide_layout.h"
#include "import/text/separator.h"
#include "import/text/text_source.h"
#include "import/workbook/sheet_rows.h"
#include "support/basics.h"
#include "support/text.h"

#include <cmath>

namespace retort {
namespace {

using namespace importing;

RawTable readRows(RowSource& rows, TableStructure structure, ImportState& state) {
    LeadingRows leading(rows, state);
    const bool guessesLabels = structure.separator && leading.allowForRowLabels(state, *structure.separator);
    structure.headings = findHeadings(leading, state);
    state.result.used.headerRow = guessesLabels ? std::nullopt : state.result.used.headerRow;
    return readRawTable(rows, leading, structure, state);
}

RawTable readText(TextSource& source, ImportState& state) {
    const std::string& encoding = source.encoding();
    const Dialect dialect = chooseDialect(source, state);
    state.result.used.encoding = encoding;
    state.result.used.separator = dialect.separator;
    TextRows rows(source, dialect);
    RawTable table = readRows(rows, {.separator = dialect.separator}, state);
    std::vector<std::string>& notes = state.result.notes;
    notes.insert(notes.begin(), "The file is " + encoding + " text " +
                                    (table.fields.size() == 1 ? "with one column."
                                                              : "separated by " + pluralOf(dialect.separator) + "."));
    if (!state.given.encoding && encoding == defaultEncoding) {
        state.warn("encoding-assumed", "the file is not Unicode, so " + encoding +
                                           " was assumed; if its names and texts look right, set " +
                                           setting("encoding", encoding) + ", and otherwise choose another");
    } else if (source.hasStrayBytes()) {
        state.warn("invalid-encoding",
                   "the file has bytes outside " + encoding + "; if names or texts are garbled, set another encoding");
    }
    return table;
}

/// A workbook that Retort wrote says where its headings are, so nothing about them is left to detection.
bool adoptMarkedRows(const Sheet& sheet, ImportChoices& given) {
    const auto marked = [&sheet](const char* mark) {
        return sheet.markedRows.contains(mark) ? sheet.markedRows.at(mark) : 0;
    };
    if (marked(namesMark) == 0 || given.headerRow.value_or(marked(namesMark)) != marked(namesMark)) {
        return false;
    }
    given.headerRow = marked(namesMark);
    given.unitRow = given.unitRow.value_or(marked(unitsMark));
    given.descriptionRow = given.descriptionRow.value_or(marked(descriptionsMark));
    given.firstRow = given.firstRow.value_or(1 + std::max({*given.headerRow, *given.unitRow, *given.descriptionRow}));
    return true;
}

RawTable readSheet(const DataFile& file, ImportState& state) {
    const Workbook workbook(file, state.monitor);
    const Sheet& sheet = chooseSheet(workbook, state);
    state.result.used.sheet = sheet.name;
    state.countsFrom1904 = workbook.countsFrom1904();
    SheetRows rows(workbook, sheet, state.monitor, mergedRangesOf(workbook, sheet, state.monitor));
    RawTable table = readRows(rows, {.keepsBlankRows = adoptMarkedRows(sheet, state.given)}, state);
    if (std::ranges::any_of(table.fields,
                            [](const Field& field) { return field.found.discarded.texts.contains(uncalculated); })) {
        state.warn("uncalculated-formulas",
                   "some formulas have no saved result; open the workbook in a spreadsheet and save it again");
    }
    return table;
}

/// The field as flags; nothing unless every cell is a yes or a no.
std::optional<Flags> flagsOf(const Field& field) {
    if (!std::ranges::all_of(field.labels, [](const std::string& label) { return flagOf(label).has_value(); }) ||
        std::ranges::any_of(field.values, [](double code) { return std::isnan(code); })) {
        return std::nullopt;
    }
    Flags meanings(field.labels.size());
    std::transform(field.labels.begin(), field.labels.end(), meanings.begin(),
                   [](const std::string& label) { return *flagOf(label); });
    Flags flags;
    for (const double code : field.values) {
        flags.push_back(meanings[static_cast<int>(code)]);
    }
    return flags;
}

Texts textsOf(const Field& field) {
    Texts texts(field.values.size());
    for (std::size_t row = 0; row < texts.size(); ++row) {
        texts[row] = field.labelAt(row);
    }
    return texts;
}

Column toColumn(Field field, const ImportChoices& given) {
    Column column{.name = field.name,
                  .unit = field.unit,
                  .description = field.description,
                  .isDate = field.kind == Kind::Date,
                  .isTimeOfDay = field.clockPeriod > 0,
                  .utcOffset = field.utcOffset,
                  .hadSeveralUnits = field.found.otherUnit.count > 0,
                  .hasMixedPercents = field.hasMixedPercents};
    const bool staysText = std::ranges::find(given.textColumns, field.name) != given.textColumns.end();
    if (field.kind != Kind::Text) {
        column.cells = std::move(field.values);
    } else if (std::optional<Flags> flags = staysText ? std::nullopt : flagsOf(field)) {
        column.cells = std::move(*flags);
    } else {
        column.cells = textsOf(field);
    }
    return column;
}

constexpr int excerptRows = 40;
constexpr int excerptRowLength = 400;
constexpr long excerptBytes = 4'000'000;

std::string shortened(std::string row) {
    std::ranges::replace_if(
        row, [](char byte) { return isControl(byte) && byte != '\t'; }, ' ');
    const QString whole = QString::fromStdString(row);
    return whole.size() > excerptRowLength ? whole.left(excerptRowLength).toStdString() + "..." : row;
}

void excerptText(TextSource& source, FileExcerpt& excerpt) {
    const std::string text = source.start(excerptBytes);
    for (std::size_t at = 0; at < text.size() && sizeOf(excerpt.rows) < excerptRows;) {
        const std::size_t end = std::min(text.find_first_of("\r\n", at), text.size());
        excerpt.rows.push_back(shortened(text.substr(at, end - at)));
        at = end + (text.compare(end, 2, "\r\n") == 0 ? 2 : 1);
    }
}

void excerptSheet(const DataFile& file, ImportState state, FileExcerpt& excerpt) {
    const Workbook workbook(file, state.monitor);
    excerpt.sheets = namesOf(workbook.sheets());
    SheetRows rows(workbook, chooseSheet(workbook, state), state.monitor);
    rows.start(excerptRows);
    for (Row row; rows.next(row);) {
        std::string line;
        for (const Cell& cell : row.cells) {
            line.append(&cell == row.cells.data() ? "" : "\t").append(tidiedName(cell.text));
        }
        excerpt.rows.resize(row.number - 1);
        excerpt.rows.push_back(shortened(line));
    }
}

} // namespace

Import importData(const DataFile& file, const ImportChoices& choices, const Monitor& monitor) {
    ImportState state{.path = file.path, .given = choices, .monitor = monitor, .result = {.used = choices}};
    Import& result = state.result;
    TextSource source(file, choices.encoding, monitor);
    RawTable table = source.isWorkbook() ? readSheet(file, state) : readText(source, state);
    result.fileColumns = namesOf(table.fields);
    dropTotals(table, state);
    completeDates(table.fields, state);
    result.timeColumn = pivotIfLong(table.fields, state) ? 0 : arrangeWide(table, state);
    settleUnits(table.fields, result.timeColumn, state);
    discardSentinels(table.fields, result.timeColumn, state);
    for (Field& field : table.fields) {
        monitor.throwIfCancelled();
        result.columns.push_back(toColumn(std::move(field), choices));
    }
    monitor.reportProgress(1);
    return std::move(state.result);
}

FileExcerpt excerptOf(const DataFile& file, const ImportChoices& choices) {
    FileExcerpt excerpt;
    try {
        TextSource source(file, choices.encoding);
        if (source.isWorkbook()) {
            excerptSheet(file, {.path = file.path, .given = choices}, excerpt);
        } else {
            excerptText(source, excerpt);
        }
    } catch (const InputError&) {
        // The rows that were read before the error are still useful, and importData reports the error.
    }
    return excerpt;
}

} // namespace retort
