#include "import/layout/leading_rows.h"

#include "import/cells/cell_text.h"
#include "import/cells/vocabulary.h"
#include "import/limits.h"
#include "support/basics.h"
#include "support/text.h"

#include <set>
#include <span>

namespace retort::importing {
namespace {

constexpr int usualRows = 1000;
constexpr int fewestRows = 24;
constexpr long usualBytes = 4'000'000;

/// Whether the row is a line drawn across a printed table, or the line that tells Excel the separator.
bool isDecoration(const Row& row) {
    const bool statesSeparator = row.number == 1 && row.text(0).size() <= 5 && row.text(0).starts_with("sep=");
    return (statesSeparator && row.filledCount() == 1) || std::ranges::all_of(row.cells, [](const Cell& cell) {
               return cell.text.empty() ||
                      (cell.text.size() >= 3 && cell.text.find_first_not_of("-=+: ") == std::string::npos);
           });
}

/// Whether each row has one cell more than there are names, and starts with a label of its own.
bool hasRowLabels(const Row& names, std::span<const Row> rows) {
    std::set<std::string_view> labels;
    const auto fits = [&](const Row& row) {
        const Content label = contentOf(row.text(0));
        const bool isLabel = label == Content::Word || (label == Content::Number && row.cells[0].isQuoted) ||
                             row.text(0) == std::to_string(labels.size() + 1);
        const bool isRemark = row.filledCount() == 1 && !row.hasValues();
        return isRemark || (row.cells.size() == names.cells.size() + 1 && isLabel && labels.insert(row.text(0)).second);
    };
    return !rows.empty() && rows[0].extent() == names.extent() + 1 && rows[0].hasValues() && !names.hasValues() &&
           !names.text(0).starts_with('#') && std::ranges::all_of(rows, fits);
}

} // namespace

LeadingRows::LeadingRows(RowSource& source, const ImportState& state) {
    const ImportChoices& given = state.given;
    const int start = std::max(given.firstRow.value_or(0), given.headerRow.value_or(0));
    long bytes = 0;
    int keptFromStart = 0;
    Row row;
    source.start(lastRowOf(given));
    for (long seen = 1; source.next(row); ++seen) {
        state.monitor.throwIfCancelled();
        state.checkSize((row.number - start) / 2, 1, row.number);
        const bool isFull = sizeOf(rows_) >= usualRows || (bytes > usualBytes && sizeOf(rows_) >= fewestRows);
        const bool isNamed =
            row.number == given.headerRow || row.number == given.unitRow || row.number == given.descriptionRow;
        if (isNamed || ((!isFull || row.number >= start) && !isDecoration(row))) {
            bytes += rows_.emplace_back(row).bytesHeld();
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

bool LeadingRows::allowForRowLabels(ImportState& state, Separator separator) {
    const auto names = std::ranges::find_if(rows_, [this](const Row& row) {
        return hasRowLabels(row, {&row + 1, rows_.data() + rows_.size()});
    });
    if (names == rows_.end()) {
        return false;
    }
    // With R's quotes the case is certain. Without them, the first name may be that of the labels, or a decimal comma
    // may have split a number.
    const std::string_view first = names->text(0);
    const bool namesLabels = hintsAt(first, Role::Tag) || hintsAt(first, Role::Location);
    const bool isQuoted =
        names->cells[0].isQuoted && names[1].cells[0].isQuoted && !(namesLabels && isLetter(names[1].text(0)[0]));
    if (!isQuoted && (state.given.headerRow || separator == Separator::Comma || names->extent() < 2 || namesLabels ||
                      namesElapsedTime(first))) {
        return false;
    }
    names->cells.insert(names->cells.begin(), Cell());
    const std::string reading = "there is one name fewer than there are columns, so the first column was taken for row "
                                "labels, as R writes them";
    if (isQuoted) {
        state.note(capitalised(reading) + ".");
    } else {
        state.warn("row-labels-assumed",
                   reading + "; if the names belong to the first cells, set " + setting("header_row", names->number));
    }
    return !isQuoted;
}

int lastRowOf(const ImportChoices& choices) {
    return choices.lastRow.value_or(0) > 0 ? *choices.lastRow : std::numeric_limits<int>::max();
}

} // namespace retort::importing
