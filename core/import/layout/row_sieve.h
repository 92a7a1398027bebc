#pragma once

#include "import/layout/plan.h"

namespace retort::importing {

/// Tells the rows of data from remarks, totals and repeated headings among them, and checks their widths.
class RowSieve {
public:
    RowSieve(const Frame& frame, const Fields& fields, const Job& job);

    /// Fails for a row whose cells cannot be matched to the columns.
    bool admits(const Row& row);

    /// How many blank rows, just before the row last admitted, are rows of missing readings.
    int missingRowsBefore() const { return missingRows_; }

    void report(Job& job) const;

private:
    /// The last three are for rows of data that earn a warning.
    enum class Verdict { Data, Blank, Heading, Remark, Summary, Stray, Short, Long, Hiding };

    /// What a row holds in the columns of numbers and dates.
    struct Tally {
        int numbers = 0;
        int times = 0;
        int words = 0;
    };

    Verdict judge(const Row& row);
    Verdict judgeWithValues(const Row& row, const Tally& tally) const;
    Verdict judgeWithoutValues(const Row& row, const Tally& tally);
    bool isPlainly(const Row& row) const;
    bool repeatsHeading(const Row& row) const;
    bool isComment(const Row& row) const;
    bool couldHeadAnotherTable(const Row& row, const Tally& tally) const;
    Tally tallyOf(const Row& row) const;
    Kind kindAt(int column) const { return column < sizeOf(kinds_) ? kinds_[column] : Kind::Text; }
    bool isShort(const Row& row) const { return frame_->separator && sizeOf(row.cells) < fewestCells_; }
    void checkWidth(const Row& row);
    [[noreturn]] void failAsCutShort(const Row& row) const;

    const Frame* frame_;
    const Job* job_;
    std::vector<Kind> kinds_;
    int namedWidth_ = 0;
    int fewestCells_ = 0;
    int keyColumn_ = 0; ///< The first of dates, or else of numbers.
    bool hasDates_ = false;
    bool isSingleColumn_ = false;
    bool countsByRow_ = false; ///< Only its place tells when a row was taken, so one of bare separators must keep it.
    int lastNumber_ = 0;
    int blanks_ = 0;    ///< Since the last row that held something.
    int emptyRows_ = 0; ///< Those of them that stand for missing readings.
    int missingRows_ = 0;
    int otherNames_ = 0; ///< A row that may start a second table.
    long admitted_ = 0;
    long skippedBlanks_ = 0;
    std::map<Verdict, RowList> noted_;
};

} // namespace retort::importing
