#pragma once

#include "data/table.h"

#include <optional>

namespace retort {

/// The longest list of rows that an option takes; a project file must stay small enough to be opened again.
inline constexpr int mostRowListBytes = 200'000;

/// A set of rows of a table. People number rows from 1, as in "5, 17-20"; the functions count from 0. The ending " of
/// 500" records how long the table was when the rows were chosen.
class RowSet {
public:
    RowSet() = default;
    explicit RowSet(const Flags& isMember);

    /// Nothing unless the text lists rows and ascending ranges of rows.
    static std::optional<RowSet> parse(std::string_view text);

    std::string text() const;
    std::string textWithLength() const;
    std::optional<int> tableLength() const { return tableLength_; }
    bool isEmpty() const { return runs_.empty(); }

    /// One past the last row.
    int end() const { return runs_.empty() ? 0 : runs_.back().second; }

    /// One flag for each of `rowCount` rows.
    Flags flags(int rowCount) const;

    /// The runs of consecutive rows as half-open ranges, ascending and disjoint.
    const std::vector<std::pair<int, int>>& runs() const { return runs_; }

private:
    std::vector<std::pair<int, int>> runs_;
    std::optional<int> tableLength_;
};

/// Sets each flag that is set in `more`, which has the same length.
void merge(Flags& flags, const Flags& more);

int countOf(const Flags& flags);

/// The positions of the flags that are set.
std::vector<int> positionsOf(const Flags& flags);

} // namespace retort
