#include "data/csv_writer.h"

#include "support/basics.h"

namespace retort {
namespace {

std::string textField(std::string text) {
    if (text.find_first_of("=+-@\t\r") == 0) {
        text.insert(0, "'");
    }
    if (text.find_first_of(",;\"\t\r\n") == std::string::npos) {
        return text;
    }
    std::string field = "\"";
    for (const char byte : text) {
        field.append(byte == '"' ? 2 : 1, byte);
    }
    return field + '"';
}

} // namespace

std::string spreadsheetCell(const Column& column, int row) {
    return std::holds_alternative<Texts>(column.cells) ? textField(column.text(row)) : column.text(row);
}

std::string toCsv(const std::vector<const Column*>& columns, const Monitor& monitor) {
    std::string csv;
    const auto writeRow = [&](const auto& fieldOf) {
        for (int i = 0; i < sizeOf(columns); ++i) {
            csv += fieldOf(*columns[i]);
            csv += i + 1 == sizeOf(columns) ? '\n' : ',';
        }
    };
    writeRow([](const Column& column) { return textField(column.name); });
    int rows = 0;
    for (const Column* column : columns) {
        rows = std::max(rows, column->size());
    }
    for (int row = 0; row < rows; ++row) {
        writeRow([row](const Column& column) { return spreadsheetCell(column, row); });
        if (row % 4096 == 0) {
            monitor.throwIfCancelled();
            monitor.reportProgress(static_cast<double>(row) / rows);
        }
    }
    return csv;
}

std::string toCsv(const Table& table) {
    std::vector<const Column*> columns(table.columns.size());
    std::ranges::transform(table.columns, columns.begin(), [](const Column& column) { return &column; });
    return toCsv(columns, {});
}

} // namespace retort
