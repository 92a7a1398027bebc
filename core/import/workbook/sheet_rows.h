#pragma once

#include "import/import_state.h"
#include "import/rows.h"
#include "import/workbook/workbook.h"

#include <deque>
#include <set>

namespace retort::importing {

/// Stands for a formula whose result the workbook does not hold.
inline constexpr std::string_view uncalculated = "#UNCALCULATED!";

/// A range of merged cells. Columns count from 0.
struct MergedRange {
    int column = 0;
    int span = 1;
    int firstRow = 0;
    int lastRow = 0;
    std::string label; ///< The text that all its rows get, once the first has been read.
    bool isStored = false;
};

/// The merged ranges of a sheet, by their first row.
using MergedRanges = std::multimap<int, MergedRange>;

MergedRanges mergedRangesOf(const Workbook& workbook, const Sheet& sheet, const Monitor& monitor);

/// The rows of a sheet that hold something. Dates and times of day are spelled out, year first.
class SheetRows : public RowSource {
public:
    SheetRows(const Workbook& workbook, const Sheet& sheet, Monitor monitor, MergedRanges merged = {})
        : workbook_(&workbook), sheet_(&sheet), monitor_(std::move(monitor)), merged_(std::move(merged)) {}

    void start(int lastRow) override;
    bool next(Row& row) override;
    double progress() const override { return xml_->progress(); }

private:
    void findRow();
    void readCells(Row& row);
    void readCell(int column, Row& row);
    std::string spelledNumber(const std::string& stored, NumberStyle style) const;
    Cell& put(Row& row, int column, std::string_view text, bool isStored);
    void applyMerges(Row& row);

    const Workbook* workbook_;
    const Sheet* sheet_;
    Monitor monitor_;
    MergedRanges merged_;
    std::optional<XmlPart> xml_;
    int row_ = 0; ///< The number of the next row; 0 at the end.
    int lastRow_ = 0;
    long textBytes_ = 0;
    long textBytesAbove_ = 0;
    std::shared_ptr<std::deque<std::string>> texts_; ///< The texts of the current row.
    std::map<int, MergedRange> open_;                ///< The merged ranges that reach the current row, by column.
    std::set<int> calculatedColumns_;                ///< The columns in which a formula has had a result other than 0.
};

/// The sheet that was given, or the first visible one that holds data.
const Sheet& chooseSheet(const Workbook& workbook, ImportState& state);

} // namespace retort::importing
