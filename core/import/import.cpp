#include "import/import.h"

#include "import/cells/vocabulary.h"
#include "import/layout/body.h"
#include "import/layout/column_units.h"
#include "import/layout/long_layout.h"
#include "import/layout/set_aside.h"
#include "import/layout/times.h"
#include "import/layout/totals.h"
#include "import/layout/wide_layout.h"
#include "import/text/separator.h"
#include "import/workbook/sheet_rows.h"
#include "support/text.h"

#include <cmath>

namespace retort {
namespace {

using namespace importing;

Body readRows(RowSource& rows, Frame frame, Job& job) {
    Head head(rows, job);
    const bool guessesLabels = frame.separator && head.allowForRowLabels(job, *frame.separator);
    frame.headings = findHeadings(head, job);
    job.result.used.headerRow = guessesLabels ? std::nullopt : job.result.used.headerRow;
    return readBody(rows, head, frame, job);
}

Body readText(TextSource& source, Job& job) {
    const std::string& encoding = source.encoding();
    const Dialect dialect = chooseDialect(source, job);
    job.result.used.encoding = encoding;
    job.result.used.separator = dialect.separator;
    TextRows rows(source, dialect);
    Body body = readRows(rows, {.separator = dialect.separator}, job);
    std::vector<std::string>& notes = job.result.notes;
    notes.insert(notes.begin(), "The file is " + encoding + " text " +
                                    (body.fields.size() == 1 ? "with one column."
                                                             : "separated by " + pluralOf(dialect.separator) + "."));
    if (!job.given.encoding && encoding == defaultEncoding) {
        job.warn("the file is not Unicode, so " + encoding + " was assumed; if its names and texts look right, set " +
                 setting("encoding", encoding) + ", and otherwise choose another");
    } else if (source.hasStrayBytes()) {
        job.warn("the file has bytes outside " + encoding + "; if names or texts are garbled, set another encoding");
    }
    return body;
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

Body readSheet(const DataFile& file, Job& job) {
    const Workbook workbook(file, job.monitor);
    const Sheet& sheet = chooseSheet(workbook, job);
    job.result.used.sheet = sheet.name;
    job.countsFrom1904 = workbook.countsFrom1904();
    SheetRows rows(workbook, sheet, job.monitor, mergedRangesOf(workbook, sheet, job.monitor));
    Body body = readRows(rows, {.keepsBlankRows = adoptMarkedRows(sheet, job.given)}, job);
    if (std::ranges::any_of(body.fields,
                            [](const Field& field) { return field.found.setAside.texts.contains(uncalculated); })) {
        job.warn("some formulas have no saved result; open the workbook in a spreadsheet and save it again");
    }
    return body;
}

/// Nothing unless every cell is a yes or a no.
std::optional<Flags> flagsOf(const Field& field) {
    if (!std::ranges::all_of(field.labels, [](const std::string& label) { return flagOf(label).has_value(); }) ||
        std::ranges::any_of(field.values, [](double code) { return std::isnan(code); })) {
        return std::nullopt;
    }
    Flags meanings;
    for (const std::string& label : field.labels) {
        meanings.push_back(*flagOf(label));
    }
    Flags flags;
    for (const double code : field.values) {
        flags.push_back(meanings[static_cast<int>(code)]);
    }
    return flags;
}

Texts textsOf(const Field& field) {
    Texts texts;
    texts.reserve(field.values.size());
    for (const double code : field.values) {
        texts.push_back(std::isnan(code) ? std::string() : field.labels[static_cast<int>(code)]);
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
                  .hadSeveralUnits = field.found.otherUnit.count > 0};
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

} // namespace

Import importData(const DataFile& file, const ImportChoices& choices, const Monitor& monitor) {
    Job job{.path = file.path, .given = choices, .monitor = monitor, .result = {.used = choices}};
    Import& result = job.result;
    TextSource source(file, choices.encoding, monitor);
    Body body = source.isWorkbook() ? readSheet(file, job) : readText(source, job);
    result.fileColumns = namesOf(body.fields);
    dropTotals(body, job);
    completeDates(body.fields, job);
    if (const std::optional<LongRoles> roles = findLongRoles(body.fields, job)) {
        body.fields = turnLong(std::move(body.fields), *roles, job);
        result.timeColumn = 0;
    } else {
        result.timeColumn = arrangeWide(body, job);
    }
    settleUnits(body.fields, result.timeColumn, job);
    setAsideSentinels(body.fields, result.timeColumn, job);
    for (Field& field : body.fields) {
        monitor.throwIfCancelled();
        result.columns.push_back(toColumn(std::move(field), choices));
    }
    monitor.reportProgress(1);
    return std::move(job.result);
}

} // namespace retort
