#include "data/csv_writer.h"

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

std::string toCsv(const Table& table) {
    std::string csv;
    const auto writeRow = [&](const auto& fieldOf) {
        for (const Column& column : table.columns) {
            csv += fieldOf(column);
            csv += &column == &table.columns.back() ? '\n' : ',';
        }
    };
    writeRow([](const Column& column) { return textField(column.name); });
    const int rows = table.rowCount();
    for (int row = 0; row < rows; ++row) {
        writeRow([row](const Column& column) { return spreadsheetCell(column, row); });
    }
    return csv;
}

} // namespace retort
