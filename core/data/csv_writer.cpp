#include "data/csv_writer.h"

#include "support/basics.h"
#include "support/parallel.h"
#include "support/text.h"

#include <array>
#include <charconv>
#include <cmath>

namespace retort {
namespace {

constexpr int cellsInPiece = 16'000;
constexpr int piecesInRound = 12;

std::string textField(std::string text) {
    if (text.find_first_of("=+-@\t\r") == 0) {
        text.insert(text.begin(), '\'');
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

/// Appends exactNumber(value). It avoids a temporary string in the usual case of a fraction with no exponent.
void appendExactNumber(double value, std::string& text) {
    if (const double size = std::abs(value); size < 1e-3 || size >= 1e9 || value == static_cast<int>(value)) {
        text += exactNumber(value);
        return;
    }
    std::array<char, 32> digits{};
    text.append(digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr - digits.data());
}

void appendRows(const std::vector<const Column*>& columns, int first, int end, std::string& text) {
    for (int row = first; row < end; ++row) {
        for (const Column* column : columns) {
            if (const Numbers* numbers = column->numbers(); numbers == nullptr || column->isDate) {
                text += spreadsheetCell(*column, row);
            } else if (row < sizeOf(*numbers) && !std::isnan((*numbers)[row])) {
                appendExactNumber((*numbers)[row], text);
            }
            text += ',';
        }
        text.back() = '\n';
    }
}

void writeColumns(const std::vector<const Column*>& columns, const TextSink& sink, const Monitor& monitor) {
    std::vector<std::string> ready(piecesInRound);
    std::vector<std::string> fresh(piecesInRound);
    int rows = 0;
    for (const Column* column : columns) {
        ready.front() += textField(column->name);
        ready.front() += ',';
        rows = std::max(rows, column->size());
    }
    if (!columns.empty()) {
        ready.front().back() = '\n';
    }
    const int rowsInPiece = cellsInPiece / (sizeOf(columns) + 1) + 1;
    // The first worker writes out the previous round's text while the others format this round.
    for (int first = 0; first < rows; first += piecesInRound * rowsInPiece) {
        const int pieces = std::min(piecesInRound, (rows - first - 1) / rowsInPiece + 1);
        std::ranges::for_each(fresh, &std::string::clear);
        const auto work = [&](int item, const Monitor& /*own*/) {
            if (item == 0) {
                std::ranges::for_each(ready, std::cref(sink));
            }
            const int start = first + item * rowsInPiece;
            appendRows(columns, start, std::min(rows, start + rowsInPiece), fresh[item]);
        };
        if (!forEachInParallel(pieces, monitor.withoutProgress(), work)) {
            throw Cancelled();
        }
        ready.swap(fresh);
        monitor.reportProgress(static_cast<double>(first) / rows);
    }
    std::ranges::for_each(ready, std::cref(sink));
}

std::vector<const Column*> columnsOf(const Table& table) {
    std::vector<const Column*> columns(table.columns.size());
    std::ranges::transform(table.columns, columns.begin(), [](const Column& column) { return &column; });
    return columns;
}

} // namespace

std::string spreadsheetCell(const Column& column, int row) {
    return std::holds_alternative<Texts>(column.cells) ? textField(column.text(row)) : column.text(row);
}

std::string toCsv(const std::vector<const Column*>& columns, const Monitor& monitor) {
    std::string csv;
    writeColumns(
        columns, [&csv](std::string_view piece) { csv += piece; }, monitor);
    return csv;
}

std::string toCsv(const Table& table) {
    return toCsv(columnsOf(table), {});
}

void writeCsv(const Table& table, const TextSink& sink) {
    writeColumns(columnsOf(table), sink, {});
}

} // namespace retort
