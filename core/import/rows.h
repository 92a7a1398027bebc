#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace retort::importing {

struct Cell {
    std::string_view text; ///< Stripped UTF-8.
    bool isStored = false; ///< A workbook's own number or date, spelled with a point or year first whatever the locale.
    bool isQuoted = false;
    bool isElapsed = false;  ///< A workbook shows it as a duration.
    bool isRepeated = false; ///< It is part of a merged cell that starts in a row above.
    int span = 1;            ///< The number of columns over which it is merged.
};

struct Row {
    int number = 0; ///< The line on which it starts, or the row of the sheet.
    std::vector<Cell> cells;
    std::shared_ptr<const void> storage; ///< Keeps the texts of the cells alive.
    bool isUnfinished = false;           ///< The file ends in it, without a line end.
    bool hidesRows = false;              ///< Its quotes enclose lines that look like rows of their own.

    /// Empty beyond the row's end.
    std::string_view text(int column) const { return column < std::ssize(cells) ? cells[column].text : ""; }

    /// The same, but a merged cell holds for all its columns.
    std::string_view textOver(int column) const;

    int filledCount() const;
    bool hasValues() const;
    long bytesHeld() const;

    /// The first column that holds something of its own; the number of cells if none does.
    int start() const;

    /// The number of cells up to the last that holds something.
    int extent() const;
};

/// The rows of a text file or a sheet, which can be gone through any number of times.
class RowSource {
public:
    virtual ~RowSource() = default;

    /// Goes to the first row. Nothing after `lastRow` will be looked at, so no fault there is reported.
    virtual void start(int lastRow) = 0;

    /// False at the end. Throws InputError.
    virtual bool next(Row& row) = 0;

    /// The share of the source that has been read.
    virtual double progress() const = 0;
};

enum class Content { Empty, Number, Date, Clock, Status, Word };

Content contentOf(std::string_view text);

/// Among the data, "25 °C" is a number. Above it, that may be a name.
Content contentOfReading(std::string_view text);

inline bool isValue(Content content) {
    return content == Content::Number || content == Content::Date || content == Content::Clock;
}

} // namespace retort::importing
