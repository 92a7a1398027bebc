#pragma once

#include "import/job.h"
#include "import/rows.h"

namespace retort::importing {

/// The first rows that hold something, kept in memory. Where the choices name later rows, those are kept too.
class Head {
public:
    Head(RowSource& source, const Job& job);

    const std::vector<Row>& rows() const { return rows_; }

    /// How many rows the whole source is likely to have.
    long expectedRows() const { return expectedRows_; }

    /// Gives a row of names that leaves out the column of row labels, as R's does, an empty first cell. True if
    /// that is a guess, which `header_row` overrides.
    bool allowForRowLabels(Job& job, Separator separator);

private:
    std::vector<Row> rows_;
    long expectedRows_ = 0;
};

/// The last row to read.
int lastRowOf(const ImportChoices& choices);

} // namespace retort::importing
