#pragma once

#include "import/import.h"

namespace retort::importing {

/// One reading of a file: what was asked for, and what has been found so far.
struct Job {
    std::string path;
    ImportChoices given;
    Monitor monitor;
    Import result;
    bool countsFrom1904 = false; ///< The day numbers of this workbook.

    void note(std::string sentence) { result.notes.push_back(std::move(sentence)); }
    void warn(std::string warning) { result.warnings.push_back(std::move(warning)); }
    void doubt(std::string key, int row, std::string question, std::vector<Doubt::Answer> answers, bool isBlocking);

    /// Row 0 stands for the file as a whole.
    [[noreturn]] void fail(int row, const std::string& message) const;

    /// Fails if a table of this size passes the limits.
    void checkSize(long rows, long columns, int row) const;
};

/// `decimal = "comma"`, as in a project file.
std::string setting(std::string_view key, std::string_view value);

/// `last_row = 12`.
std::string setting(std::string_view key, int row);

/// `missing = [-200]`.
std::string listSetting(std::string_view key, std::string_view item);

/// The first few of some rows, and how many there are.
class RowList {
public:
    void add(int row);
    long count() const { return count_; }

    /// "row 3", "rows 3 and 7", "rows 3, 7, 9 and 12 more".
    std::string text() const;

private:
    std::vector<std::string> first_;
    long count_ = 0;
};

/// "'a', 'b', 'c' and 12 more".
std::string someOf(const std::vector<std::string>& names);

} // namespace retort::importing
