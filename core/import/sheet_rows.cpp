#include "import/sheet_rows.h"

#include "data/dates.h"
#include "import/cell_text.h"
#include "import/date_text.h"
#include "import/limits.h"
#include "support/text.h"

#include <cmath>

namespace retort::importing {
namespace {

/// From 0, of a reference such as "AB12". Past the last column it stops counting.
int columnOf(const QString& reference) {
    int column = 0;
    for (const QChar letter : reference) {
        if (letter < 'A' || letter > 'Z' || column > mostSheetColumns) {
            break;
        }
        column = 26 * column + (letter.unicode() - 'A' + 1);
    }
    return column - 1;
}

/// "36:00:00" for a day and a half.
std::string clockText(double days) {
    const double seconds = std::round(days * secondsInDay * 1000) / 1000;
    const std::string text = dateText(seconds);
    return exactNumber(std::floor(seconds / 3600)) + text.substr(text.find(':'));
}

/// 0 for an empty sheet, 1 for one of text, and more for each of the first few rows with values. A cover sheet often
/// holds a date or a revision number, so one such row proves little.
int substanceOf(const Workbook& workbook, const Sheet& sheet, const Monitor& monitor, int most) {
    SheetRows rows(workbook, sheet, monitor);
    rows.start(mostSheetRows);
    Row row;
    int substance = 0;
    for (int seen = 0; seen < 200 && substance < most && rows.next(row); ++seen) {
        const bool hasValues =
            std::ranges::any_of(row.cells, [](const Cell& cell) { return isValue(contentOf(cell.text)); });
        substance = std::max(substance, 1) + (hasValues ? 1 : 0);
    }
    return substance;
}

const Sheet& firstWithData(const Workbook& workbook, const Monitor& monitor) {
    constexpr int plenty = 4;
    std::vector<const Sheet*> sheets;
    for (const Sheet& sheet : workbook.sheets()) {
        sheets.push_back(&sheet);
    }
    std::ranges::stable_partition(sheets, &Sheet::isVisible);
    const Sheet* best = sheets.front();
    int most = 0;
    for (const Sheet* sheet : sheets) {
        monitor.throwIfCancelled();
        if (most == plenty || (most > 0 && !sheet->isVisible) || sheets.size() == 1) {
            break;
        }
        if (const int substance = substanceOf(workbook, *sheet, monitor, plenty); substance > most) {
            best = sheet;
            most = substance;
        }
    }
    return *best;
}

} // namespace

SheetRows::SheetRows(const Workbook& workbook, const Sheet& sheet, Monitor monitor)
    : workbook_(&workbook), sheet_(&sheet), monitor_(std::move(monitor)) {}

void SheetRows::start(int lastRow) {
    xml_.emplace(workbook_->package(), sheet_->part, monitor_);
    row_ = 0;
    lastRow_ = lastRow;
    textBytes_ = 0;
}

bool SheetRows::next(Row& row) {
    while (row_ < lastRow_ && xml_->nextWithin(0)) {
        if (!xml_->is(u"row") || xml_->depth() != 3) {
            continue;
        }
        const QString stated = xml_->attribute(u"r");
        const int number = stated.isEmpty() ? row_ + 1 : stated.toInt();
        if (number <= row_ || number > mostSheetRows) {
            workbook_->package().failAsDamaged("a row is out of order or beyond the limit of " +
                                               counted(mostSheetRows, "row") + " for a sheet");
        }
        row_ = number;
        if (row_ > lastRow_) {
            break;
        }
        readCells();
        if (!spans_.empty()) {
            row.number = row_;
            row.cells.assign(spans_.back().column + 1, {});
            for (const Span& span : spans_) {
                row.cells[span.column] = {std::string_view(texts_).substr(span.start, span.length), span.isStored};
            }
            return true;
        }
    }
    return false;
}

void SheetRows::readCells() {
    texts_.clear();
    spans_.clear();
    int column = -1;
    for (const int depth = xml_->depth(); xml_->nextWithin(depth);) {
        if (!xml_->is(u"c")) {
            continue;
        }
        const QString reference = xml_->attribute(u"r");
        const int stated = reference.isEmpty() ? column + 1 : columnOf(reference);
        if (stated <= column || stated >= mostSheetColumns) {
            workbook_->package().failAsDamaged("a cell is out of order or beyond the limit of " +
                                               counted(mostSheetColumns, "column") + " for a sheet");
        }
        column = stated;
        readCell(column);
        // Many cells can refer to one long text, so the size of the parts does not bound these.
        if (std::ssize(texts_) > mostRowBytes || textBytes_ > mostFileBytes) {
            workbook_->package().fail("the sheet's texts pass the limit of " + counted(mostRowBytes, "byte") +
                                      " in a row or " + counted(mostFileBytes, "byte") + " in all");
        }
    }
}

void SheetRows::readCell(int column) {
    const QString type = xml_->attribute(u"t");
    const NumberStyle style = workbook_->style(xml_->attribute(u"s").toInt());
    bool hasFormula = false;
    value_.clear();
    for (const int depth = xml_->depth(); xml_->nextWithin(depth);) {
        hasFormula |= xml_->is(u"f");
        if (xml_->is(u"v") && value_.empty()) {
            xml_->appendText(value_);
        } else if (xml_->is(u"is") && value_.empty()) {
            xml_->appendRichText(value_);
        }
    }
    const bool isNumber = type.isEmpty() || type == u"n";
    const bool isStored = !value_.empty() && (isNumber || type == u"d");
    if (value_.empty()) {
        value_ = hasFormula && isNumber ? uncalculated : "";
    } else if (type == u"s") {
        value_ = workbook_->sharedText(stripped(value_));
    } else if (type == u"b") {
        value_ = value_ == "0" || value_ == "false" ? "FALSE" : "TRUE";
    } else if (isNumber && style != NumberStyle::Plain) {
        value_ = spelledNumber(style);
    }
    if (const std::string_view text = stripped(value_); !text.empty()) {
        spans_.push_back({column, texts_.size(), text.size(), isStored});
        texts_ += text;
        textBytes_ += std::ssize(text);
    }
}

std::string SheetRows::spelledNumber(NumberStyle style) const {
    constexpr double lastSerial = 2'957'000;
    const double days = parseNumber(stripped(value_)).value_or(-1);
    if (days < 0 || days > lastSerial) {
        return value_;
    }
    // A format may show only the time of day of a whole date, or give a date to a mere time of day.
    const bool isClock = days < (style == NumberStyle::Clock ? 400 : 1);
    return isClock ? clockText(days) : dateText(momentOfSerial(days, workbook_->countsFrom1904()));
}

const Sheet& chooseSheet(const Workbook& workbook, Job& job) {
    std::vector<std::string> names = namesOf(workbook.sheets());
    const int given = job.given.sheet ? indexOfName(workbook.sheets(), *job.given.sheet) : -1;
    if (job.given.sheet && given < 0) {
        job.fail(0, "there is no sheet " + inQuotes(*job.given.sheet) + suggestionOrChoices(*job.given.sheet, names));
    }
    const Sheet& sheet = given >= 0 ? workbook.sheets()[given] : firstWithData(workbook, job.monitor);
    std::erase(names, sheet.name);
    job.note("The sheet " + inQuotes(sheet.name) + " was read" +
             (names.empty() ? "." : "; the workbook also has " + someOf(names) + "."));
    return sheet;
}

} // namespace retort::importing
