#pragma once

#include "data/csv_writer.h"
#include "import/import.h"
#include "import/workbook/workbook_writer.h"
#include "tests/support/models.h"
#include "tests/support/suite.h"

namespace retort::test {

inline DataFile pasted(std::string contents) {
    return {"plant.csv", std::make_shared<const std::string>(std::move(contents))};
}

inline Import imported(std::string contents, const ImportChoices& choices = {}) {
    return importData(pasted(std::move(contents)), choices);
}

/// The table as CSV, with a bar for each line end.
inline std::string tableOf(const Import& data) {
    std::string csv = toCsv({"", data.columns});
    csv.pop_back();
    std::ranges::replace(csv, '\n', '|');
    return csv;
}

inline std::string notesOf(const Import& data) {
    return joined(data.notes, "\n");
}

inline std::string warningsOf(const Import& data) {
    return withKinds(data.warnings);
}

inline std::string workbookOf(const std::vector<Column>& columns, const std::string& sheet = "Data",
                              const Monitor& monitor = {}) {
    std::vector<const Column*> pointers(columns.size());
    std::ranges::transform(columns, pointers.begin(), [](const Column& column) { return &column; });
    return toWorkbook(sheet, pointers, monitor);
}

/// The message with which a file is refused, with its kind; empty if the file is read.
inline std::string refusalOf(const DataFile& file, const ImportChoices& choices = {}) {
    return refusalOf([&] { importData(file, choices); });
}

inline std::string refusalOf(std::string contents, const ImportChoices& choices = {}) {
    return refusalOf(pasted(std::move(contents)), choices);
}

/// What is wrong if the file does not give the table, at first and again with the choices that were used.
inline std::string misreading(const std::string& contents, const std::string& table,
                              const ImportChoices& choices = {}) {
    try {
        const Import first = imported(contents, choices);
        if (tableOf(first) != table) {
            return "it was read as " + tableOf(first);
        }
        const Import again = imported(contents, first.used);
        return tableOf(again) == table && again.timeColumn == first.timeColumn
                   ? ""
                   : "the choices used gave " + tableOf(again);
    } catch (const InputError& error) {
        return error.what();
    }
}

} // namespace retort::test

#define CHECK_READS(...) CHECK_NO_FAULT(retort::test::misreading(__VA_ARGS__))
