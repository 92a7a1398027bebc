#pragma once

#include "data/table.h"

#include <optional>

namespace retort {

/// The longest list of rows that an option takes; a project file must stay small enough to be opened again.
inline constexpr int mostRowListBytes = 200'000;

/// Some rows of a table. People write them from 1, as "5, 17-20"; the functions count from 0. The ending " of 500"
/// tells how long the table was when they were chosen.
class RowSet {
public:
    RowSet() = default;
    explicit RowSet(const Flags& isMember);

    /// Nothing if the text is not a list of rows and rising runs.
    static std::optional<RowSet> parse(std::string_view text);

    std::string text() const;
    std::string textWithLength() const;
    std::optional<int> tableLength() const { return tableLength_; }
    bool isEmpty() const { return runs_.empty(); }

    /// One past the last row.
    int end() const { return runs_.empty() ? 0 : runs_.back().second; }

    /// One flag for each of `rowCount` rows.
    Flags flags(int rowCount) const;

    /// Each run's first row and the one past its last, ascending and apart.
    const std::vector<std::pair<int, int>>& runs() const { return runs_; }

private:
    std::vector<std::pair<int, int>> runs_;
    std::optional<int> tableLength_;
};

/// Sets the flags that are set in `more`, which is as long.
void merge(Flags& flags, const Flags& more);

int countOf(const Flags& flags);

/// The positions of the flags that are set.
std::vector<int> positionsOf(const Flags& flags);

} // namespace retort
