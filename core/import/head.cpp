#include "import/head.h"

#include "import/limits.h"
#include "support/basics.h"

namespace retort::importing {
namespace {

constexpr int usualRows = 1000;
constexpr int fewestRows = 24;
constexpr long usualBytes = 4'000'000;

/// A line drawn across a printed table, or the line that tells Excel the separator.
bool isFurniture(const Row& row) {
    if (row.number == 1 && row.filledCount() == 1 && row.text(0).size() <= 5 && row.text(0).starts_with("sep=")) {
        return true;
    }
    return std::ranges::all_of(row.cells, [](const Cell& cell) {
        return cell.text.empty() ||
               (cell.text.size() >= 3 && cell.text.find_first_not_of("-=+: ") == std::string::npos);
    });
}

long bytesOf(const Row& row) {
    long bytes = 0;
    for (const Cell& cell : row.cells) {
        bytes += std::ssize(cell.text) + static_cast<long>(sizeof cell);
    }
    return bytes;
}

} // namespace

Head::Head(RowSource& source, const Job& job) {
    const ImportChoices& given = job.given;
    const int start = std::max(given.firstRow.value_or(0), given.headerRow.value_or(0));
    long bytes = 0;
    int keptFromStart = 0;
    Row row;
    source.start(lastRowOf(given));
    for (long seen = 1; source.next(row); ++seen) {
        job.monitor.throwIfCancelled();
        job.checkSize((row.number - start) / 2, 1, row.number);
        const bool isFull = sizeOf(rows_) >= usualRows || (bytes > usualBytes && sizeOf(rows_) >= fewestRows);
        const bool isNamed =
            row.number == given.headerRow || row.number == given.unitRow || row.number == given.descriptionRow;
        if (isNamed || ((!isFull || row.number >= start) && !isFurniture(row))) {
            keep(row);
            bytes += bytesOf(row);
            keptFromStart += row.number >= start ? 1 : 0;
        }
        expectedRows_ = seen;
        if (isFull && keptFromStart >= fewestRows) {
            const double share = std::max(source.progress(), 1e-7);
            expectedRows_ = std::min(
                {static_cast<long>(static_cast<double>(seen) / share), mostRows, static_cast<long>(lastRowOf(given))});
            break;
        }
    }
}

void Head::keep(Row row) {
    std::string& text = texts_.emplace_back();
    for (const Cell& cell : row.cells) {
        text += cell.text;
    }
    std::string_view rest = text;
    for (Cell& cell : row.cells) {
        cell.text = rest.substr(0, cell.text.size());
        rest.remove_prefix(cell.text.size());
    }
    rows_.push_back(std::move(row));
}

const Row* Head::rowNumbered(int number) const {
    const auto found = std::ranges::find(rows_, number, &Row::number);
    return found == rows_.end() ? nullptr : &*found;
}

bool Head::next(Row& row) {
    if (position_ == rows_.size()) {
        return false;
    }
    row = rows_[position_++];
    return true;
}

int lastRowOf(const ImportChoices& choices) {
    return choices.lastRow.value_or(0) > 0 ? *choices.lastRow : std::numeric_limits<int>::max();
}

} // namespace retort::importing
