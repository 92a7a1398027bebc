#include "import/workbook/sheet_rows.h"

#include "data/dates.h"
#include "import/cells/cell_text.h"
#include "import/cells/date_text.h"
#include "import/limits.h"
#include "support/text.h"

#include <QRegularExpression>

#include <cmath>

namespace retort::importing {
namespace {

/// The column of a reference such as "AB12", from 0. It stops counting beyond the last column of a sheet.
int columnOf(const QString& reference) {
    int column = 0;
    for (const QChar letter : reference.toUpper()) {
        if (letter < 'A' || letter > 'Z' || column > mostSheetColumns) {
            break;
        }
        column = 26 * column + (letter.unicode() - 'A' + 1);
    }
    return column - 1;
}

/// Formats a number of days as a time: "36:00:00" for a day and a half.
std::string clockText(double days) {
    const double seconds = std::round(std::abs(days) * secondsInDay * 1000) / 1000;
    const std::string text = dateText(seconds);
    return (days < 0 ? "-" : "") + std::to_string(static_cast<long>(seconds / 3600)) + text.substr(text.find(':'));
}

/// Scores a sheet: 0 if it is empty, 1 if it has only text, and one more for each row with values, up to `most`. A
/// cover sheet often holds a date or a revision number, so one such row proves little.
int sheetScoreOf(const Workbook& workbook, const Sheet& sheet, const Monitor& monitor, int most) {
    SheetRows rows(workbook, sheet, monitor);
    rows.start(mostSheetRows);
    Row row;
    int score = 0;
    for (int seen = 0; seen < 200 && score < most && rows.next(row); ++seen) {
        score = std::max(score, 1) + (row.hasValues() ? 1 : 0);
    }
    return score;
}

const Sheet& firstWithData(const Workbook& workbook, const Monitor& monitor) {
    constexpr int plenty = 4;
    const std::vector<Sheet>& sheets = workbook.sheets();
    const Sheet* best = &sheets.front();
    int most = 0;
    // Hidden sheets count only if the visible ones are empty.
    for (const bool isVisible : {true, false}) {
        for (const Sheet& sheet : sheets) {
            const bool isCandidate =
                sheet.isVisible == isVisible && most < (isVisible ? plenty : 1) && sheets.size() > 1;
            if (const int score = isCandidate ? sheetScoreOf(workbook, sheet, monitor, plenty) : 0; score > most) {
                best = &sheet;
                most = score;
            }
        }
    }
    return *best;
}

} // namespace

MergedRanges mergedRangesOf(const Workbook& workbook, const Sheet& sheet, const Monitor& monitor) {
    // The ranges come after all the cells. Parsing those again would double the time, so the bytes are searched.
    static const QRegularExpression element(R"(<(?:\w+:)?mergeCell\s+ref=.([A-Za-z]+)(\d+):([A-Za-z]+)(\d+)\D)");
    constexpr int longestElement = 100;
    XmlPart part(workbook.package(), sheet.part, monitor);
    MergedRanges ranges;
    QByteArray bytes;
    for (QByteArray block; !(block = part.nextBlock()).isEmpty();) {
        bytes += block;
        qsizetype done = std::max<qsizetype>(0, bytes.size() - longestElement);
        for (const QRegularExpressionMatch& match :
             element.globalMatch(QString::fromLatin1(bytes.contains("mergeCell") ? bytes : ""))) {
            const int column = columnOf(match.captured(1));
            const int row = match.captured(2).toInt();
            ranges.insert(
                {row, {column, std::max(1, columnOf(match.captured(3)) - column + 1), row, match.captured(4).toInt()}});
            done = std::max(done, match.capturedEnd());
        }
        bytes.remove(0, done);
    }
    return ranges;
}

void SheetRows::start(int lastRow) {
    xml_.emplace(workbook_->package(), sheet_->part, monitor_);
    row_ = 0;
    lastRow_ = lastRow;
    textBytes_ = 0;
    open_.clear();
    findRow();
}

void SheetRows::findRow() {
    const int previous = std::exchange(row_, 0);
    while (row_ == 0 && xml_->nextWithin(0)) {
        if (xml_->is(u"row") && xml_->depth() == 3) {
            const QString stated = xml_->attribute(u"r");
            row_ = stated.isEmpty() ? previous + 1 : stated.toInt();
            if (previous < lastRow_ && (row_ < std::max(previous, 1) || row_ > mostSheetRows)) {
                workbook_->package().failAsDamaged("a row is out of order or beyond the limit of " +
                                                   counted(mostSheetRows, "row") + " for a sheet");
            }
            row_ = row_ < previous ? 0 : row_;
        }
    }
}

bool SheetRows::next(Row& row) {
    row.cells.clear();
    row.storage = texts_ = std::make_shared<std::deque<std::string>>();
    textBytesAbove_ = textBytes_;
    while (row.cells.empty() && row_ > 0 && row_ <= lastRow_) {
        // Some programs write a row in several pieces, or twice.
        for (row.number = row_; row_ == row.number; findRow()) {
            readCells(row);
        }
    }
    if (row.cells.empty()) {
        return false;
    }
    applyMerges(row);
    return true;
}

void SheetRows::readCells(Row& row) {
    int column = -1;
    for (const int depth = xml_->depth(); xml_->nextWithin(depth);) {
        if (!xml_->is(u"c")) {
            continue;
        }
        const QString reference = xml_->attribute(u"r");
        column = reference.isEmpty() ? column + 1 : columnOf(reference);
        if (column < 0 || column >= mostSheetColumns) {
            workbook_->package().failAsDamaged("a cell has no column within the limit of " +
                                               counted(mostSheetColumns, "column") + " for a sheet");
        }
        readCell(column, row);
    }
}

Cell& SheetRows::put(Row& row, int column, std::string_view text, bool isStored) {
    // Many cells can refer to one long text, so the size of the parts does not bound these.
    textBytes_ += std::ssize(text);
    if (textBytes_ - textBytesAbove_ > mostRowBytes || textBytes_ > mostFileBytes) {
        workbook_->package().fail("size-limit", "the sheet's texts exceed the limit of " +
                                                    counted(mostRowBytes, "byte") + " in a row or " +
                                                    counted(mostFileBytes, "byte") + " in all");
    }
    row.cells.resize(std::max(sizeOf(row.cells), column + 1));
    return row.cells[column] = {texts_->emplace_back(text), isStored};
}

void SheetRows::readCell(int column, Row& row) {
    const QString type = xml_->attribute(u"t");
    const NumberStyle style = workbook_->style(xml_->attribute(u"s").toInt());
    bool hasFormula = false;
    std::string value;
    for (const int depth = xml_->depth(); xml_->nextWithin(depth);) {
        hasFormula |= xml_->is(u"f");
        if (xml_->is(u"v") && value.empty()) {
            xml_->appendText(value);
        } else if (xml_->is(u"is") && value.empty()) {
            xml_->appendRichText(value);
        }
    }
    value = stripped(value);
    const bool isNumber = type.isEmpty() || type == u"n";
    // Programs that cannot calculate store 0. It is a true zero if another formula in the column has a result; the
    // leading rows have shown that by the time the values are read.
    const bool isPlaceholder = value.empty() || (hasFormula && workbook_->awaitsCalculation() &&
                                                 parseNumber(value) == 0.0 && !calculatedColumns_.contains(column));
    if (isPlaceholder) {
        value = hasFormula && isNumber ? uncalculated : "";
    } else if (type == u"s") {
        value = stripped(workbook_->sharedText(value));
    } else if (type == u"b") {
        value = value == "0" || value == "false" ? "FALSE" : "TRUE";
    } else if (isNumber && style != NumberStyle::Plain) {
        value = spelledNumber(value, style);
    }
    if (hasFormula && !isPlaceholder) {
        calculatedColumns_.insert(column);
    }
    if (!value.empty()) {
        put(row, column, value, isNumber || type == u"d").isElapsed = style == NumberStyle::Duration;
    }
}

std::string SheetRows::spelledNumber(const std::string& stored, NumberStyle style) const {
    constexpr double lastSerial = 2'957'000;
    const std::optional<double> number = parseNumber(stored);
    if (number && (style == NumberStyle::Percent || style == NumberStyle::PercentSign)) {
        // A spreadsheet shows 15 digits, so 0.07 is 7 % and not 7.000000000000001 %.
        return (style == NumberStyle::Percent ? briefNumber(100 * *number, 15) : stored) + "%";
    }
    if (!number || std::abs(*number) > lastSerial || (*number < 0 && style != NumberStyle::Duration)) {
        return stored;
    }
    // A format may show only the time of day of a whole date, or give a date to a mere time of day.
    const bool isClock = style == NumberStyle::Duration || *number < (style == NumberStyle::Clock ? 400 : 1);
    return isClock ? clockText(*number) : dateText(momentOfSerial(*number, workbook_->countsFrom1904()));
}

void SheetRows::applyMerges(Row& row) {
    std::erase_if(open_, [&row](const auto& entry) { return entry.second.lastRow < row.number; });
    for (auto [entry, last] = merged_.equal_range(row.number); entry != last; ++entry) {
        open_.try_emplace(entry->second.column, entry->second);
    }
    for (auto& [column, range] : open_) {
        // Some programs fill the cells that a range covers.
        for (int i = column + (range.firstRow == row.number ? 1 : 0);
             i < std::min(column + range.span, sizeOf(row.cells)); ++i) {
            row.cells[i] = {};
        }
        if (!range.label.empty()) {
            put(row, column, range.label, range.isStored).isRepeated = true;
        } else if (const std::string_view text = row.text(column); !text.empty()) {
            row.cells[column].span = range.span;
            range.isStored = row.cells[column].isStored;
            // A merged reading was taken once. A number that leads its row, as that of a batch does, is a label.
            range.label = column == row.start() || contentOf(text) != Content::Number ? text : "";
        }
    }
}

const Sheet& chooseSheet(const Workbook& workbook, ImportState& state) {
    std::vector<std::string> names = namesOf(workbook.sheets());
    const int given = state.given.sheet ? indexOfName(workbook.sheets(), *state.given.sheet) : -1;
    if (state.given.sheet && given < 0) {
        state.fail(0, "unknown-name",
                   "there is no sheet " + inQuotes(*state.given.sheet) +
                       suggestionOrChoices(*state.given.sheet, names));
    }
    const Sheet& sheet = given >= 0 ? workbook.sheets()[given] : firstWithData(workbook, state.monitor);
    std::erase(names, sheet.name);
    state.note("The sheet " + inQuotes(sheet.name) + " was read" +
               (names.empty() ? "." : "; the workbook also has " + someOf(names) + "."));
    return sheet;
}

} // namespace retort::importing
