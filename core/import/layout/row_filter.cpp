#include "import/layout/row_filter.h"

#include "import/cells/cell_text.h"
#include "import/cells/vocabulary.h"
#include "support/text.h"

#include <set>

namespace retort::importing {

RowFilter::RowFilter(const TableStructure& structure, const Fields& fields, const ImportState& state)
    : structure_(&structure), state_(&state), kinds_(fields.size()),
      namedWidth_(structure.headings.names == nullptr ? structure.usualSize : structure.headings.names->extent()),
      fewestCells_(std::max(structure.usualSize, namedWidth_)), lastNumber_(structure.headings.firstRow - 1) {
    std::ranges::transform(fields, kinds_.begin(), &Field::kind);
    const auto firstOf = [this](Kind kind) {
        return static_cast<int>(std::ranges::find(kinds_, kind) - kinds_.begin());
    };
    hasDates_ = firstOf(Kind::Date) < sizeOf(kinds_);
    keyColumn_ = hasDates_ ? firstOf(Kind::Date) : std::min(firstOf(Kind::Number), firstOf(Kind::Clock));
    isSingleColumn_ = sizeOf(kinds_) == 1;
    countsByRow_ = std::ranges::all_of(
        fields, [](const Field& field) { return field.kind == Kind::Number && !namesElapsedTime(field.name); });
}

bool RowFilter::admits(const Row& row) {
    const bool keepsBlanks = structure_->keepsBlankRows || isSingleColumn_;
    if (!structure_->separator) {
        const int gap = row.number - std::exchange(lastNumber_, row.number) - 1;
        blanks_ += gap;
        emptyRows_ += keepsBlanks ? gap : 0;
    }
    const Verdict verdict = isPlainlyData(row) ? Verdict::Data : judge(row);
    if (verdict == Verdict::Blank) {
        ++blanks_;
        emptyRows_ += keepsBlanks || (countsByRow_ && sizeOf(row.cells) == fewestCells_) ? 1 : 0;
        return false;
    }
    if (verdict == Verdict::Data) {
        checkWidth(row);
        skippedBlanks_ += admitted_++ > 0 ? blanks_ - emptyRows_ : 0;
    } else {
        noted_[verdict].add(row.number);
    }
    missingRows_ = std::exchange(emptyRows_, 0);
    blanks_ = 0;
    return verdict == Verdict::Data;
}

/// A quick test that accepts nearly every row of data, so that few rows need `judge`.
bool RowFilter::isPlainlyData(const Row& row) const {
    const std::string_view key = row.text(keyColumn_);
    return sizeOf(row.cells) == structure_->usualSize && !key.empty() && isDigit(key.back()) &&
           !isLetter(key.front()) && !row.cells[keyColumn_].isRepeated && !row.text(0).starts_with('#') &&
           (isSingleColumn_ || !row.text(keyColumn_ == 0 ? 1 : 0).empty());
}

bool RowFilter::repeatsHeading(const Row& row) const {
    const Headings& headings = structure_->headings;
    return std::ranges::any_of(
        std::array{headings.names, headings.units, headings.descriptions}, [&](const Row* other) {
            // Files that were joined keep their byte-order marks, which stripping has removed.
            return other != nullptr && other->extent() == row.extent() &&
                   std::ranges::equal(std::span(row.cells).first(row.extent()),
                                      std::span(other->cells).first(row.extent()), {}, &Cell::text, &Cell::text);
        });
}

bool RowFilter::isComment(const Row& row) const {
    const std::string_view first = row.text(0);
    if (!first.starts_with('#') || (isStatus(first) && (first.size() > 1 || row.filledCount() > 1))) {
        return false;
    }
    return kindAt(0) != Kind::Text || sizeOf(row.cells) < fewestCells_;
}

RowFilter::Tally RowFilter::tallyOf(const Row& row) const {
    Tally tally;
    for (int column = 0; column < sizeOf(row.cells) && tally.times == 0 && tally.numbers < 3; ++column) {
        const Kind kind = kindAt(column);
        const Content content =
            kind == Kind::Text || row.cells[column].isRepeated ? Content::Empty : contentOfReading(row.text(column));
        if (isValue(content) && (kind == Kind::Number) == (content == Content::Number)) {
            ++(kind == Kind::Number ? tally.numbers : tally.times);
        }
        tally.words += content == Content::Word ? 1 : 0;
    }
    return tally;
}

RowFilter::Verdict RowFilter::judge(const Row& row) {
    if (row.extent() == 0) {
        return Verdict::Blank;
    }
    if (isComment(row)) {
        return Verdict::Remark;
    }
    const Tally tally = tallyOf(row);
    if (tally.words > 0 && repeatsHeading(row)) {
        return Verdict::Heading;
    }
    if (isSingleColumn_ || keyColumn_ == sizeOf(kinds_)) {
        return Verdict::Data;
    }
    return tally.numbers + tally.times > 0 ? judgeWithValues(row, tally) : judgeWithoutValues(row, tally);
}

RowFilter::Verdict RowFilter::judgeWithValues(const Row& row, const Tally& tally) const {
    const std::string_view label = row.text(row.start());
    const Kind kind = kindAt(row.start());
    if (!isLetter(label.front()) || tally.times > 0 || contentOf(label) != Content::Word) {
        return Verdict::Data;
    }
    const bool lacksDate =
        hasDates_ && (contentOf(row.text(keyColumn_)) != Content::Date || row.cells[keyColumn_].isRepeated);
    if ((kind != Kind::Text || lacksDate) && isSummaryLabel(label)) {
        return Verdict::Summary;
    }
    const bool isDetail = kind == Kind::Number && (label.ends_with(':') || isShort(row));
    return isDetail || (kind == Kind::Date && std::ranges::none_of(label, isDigit)) ? Verdict::Mislabelled
                                                                                    : Verdict::Data;
}

bool RowFilter::couldHeadAnotherTable(const Row& row, const Tally& tally) const {
    std::set<std::string_view> distinct;
    for (const Cell& cell : row.cells) {
        distinct.insert(cell.text);
    }
    distinct.erase("");
    const int filled = row.filledCount();
    return tally.words > 0 && filled > 1 && sizeOf(distinct) == filled &&
           (blanks_ > 0 ? tally.words > 1 || filled >= namedWidth_
                        : filled >= namedWidth_ && tally.words > 1 && kindAt(row.start()) != Kind::Text);
}

RowFilter::Verdict RowFilter::judgeWithoutValues(const Row& row, const Tally& tally) {
    if (couldHeadAnotherTable(row, tally)) {
        otherNames_ = row.number;
        return Verdict::Remark;
    }
    if (row.isUnfinished && isShort(row) && isDigit(row.text(row.start()).front()) &&
        std::ranges::count_if(row.text(row.start()), isLetter) <= 3) {
        failAsCutShort(row);
    }
    const bool isAlone = row.filledCount() == 1;
    if (isShort(row) || (hasDates_ && (isAlone || kindAt(row.start()) != Kind::Text))) {
        return Verdict::Remark;
    }
    // A lone text may name something that was not measured, unless it is a phrase set apart from the table.
    const bool isPhraseApart = blanks_ > 0 && row.text(row.start()).find(' ') != std::string_view::npos;
    return isAlone && (isPhraseApart || (row.start() == 0 && tally.words == 1)) ? Verdict::Remark : Verdict::Data;
}

void RowFilter::failAsCutShort(const Row& row) const {
    state_->fail(row.number, "cut-short",
                 "the last row has " + counted(sizeOf(row.cells), "cell") + " of " + std::to_string(fewestCells_) +
                     ", so the file seems cut short; to read the rest, set " + setting("last_row", row.number - 1));
}

void RowFilter::checkWidth(const Row& row) {
    if (otherNames_ > 0) {
        state_->fail(otherNames_, "second-table",
                     "this row seems to name the columns of another table; set " +
                         setting("last_row", otherNames_ - 1) + " to read the first, or " +
                         setting("header_row", otherNames_) + " to read this one");
    }
    if (row.hidesRows) {
        noted_[Verdict::StrayQuote].add(row.number);
    }
    const int size = sizeOf(row.cells);
    if (!structure_->separator || size == fewestCells_) {
        return;
    }
    if ((size > fewestCells_ && row.extent() > namedWidth_) ||
        (isShort(row) && structure_->separator == Separator::Space)) {
        state_->fail(row.number, "row-width",
                     "this row has " + counted(size, "cell") + " where " + std::to_string(fewestCells_) +
                         " are expected, so they cannot be matched to the columns; correct the row, check the "
                         "separator, or set " +
                         setting("last_row", row.number - 1));
    }
    if (isShort(row) && row.isUnfinished && !noted_.contains(Verdict::Short)) {
        failAsCutShort(row);
    }
    if (size > sizeOf(kinds_) || size < namedWidth_) {
        noted_[size < namedWidth_ ? Verdict::Short : Verdict::Long].add(row.number);
    }
}

void RowFilter::report(ImportState& state) const {
    static const std::map<Verdict, std::string> skippedRows{
        {Verdict::Heading, "repeated headings"}, {Verdict::Remark, "remarks"}, {Verdict::Summary, "totals"}};
    static const std::map<Verdict, Message> warnings{
        {Verdict::Mislabelled, {"row-skipped", "skipped, since a label stands where a time or a number belongs"}},
        {Verdict::Short,
         {"short-row",
          "fewer cells than columns; the last columns were left missing, so check that no cell was lost before them"}},
        {Verdict::Long, {"long-row", "more separators than the other rows; check that the cells are in their columns"}},
        {Verdict::StrayQuote,
         {"stray-quote", "a quoted cell spans lines that look like rows of their own; check for a stray quote"}}};
    std::vector<std::string> skipped;
    for (const auto& [verdict, rows] : noted_) {
        if (skippedRows.contains(verdict)) {
            skipped.push_back(skippedRows.at(verdict) + " (" + rows.text() + ")");
        } else {
            rows.warnIfAny(state, warnings.at(verdict).kind, warnings.at(verdict).text);
        }
    }
    if (skippedBlanks_ > 0) {
        skipped.push_back(counted(skippedBlanks_, "blank row"));
    }
    if (!skipped.empty()) {
        state.note("Skipped among the data: " + listed(skipped) + ".");
    }
}

} // namespace retort::importing
