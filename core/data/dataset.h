#pragma once

#include "data/table.h"
#include "support/diagnostic.h"

#include <map>
#include <memory>
#include <set>

namespace retort {

/// Shared, so that a derived column or an exclusion copies no readings.
using SharedColumn = std::shared_ptr<const Column>;

/// Data as analyses see it. It is immutable once built, and shared between threads.
struct Dataset {
    std::string name;
    std::vector<SharedColumn> columns; ///< Of equal length.
    int timeColumn = -1;               ///< Dates or numbers that tell when each row was taken.
    Flags isExcluded;                  ///< One a row. Excluded rows stay, but count for nothing.
    std::vector<std::string> notes;
    Warnings warnings;
    /// Why nothing may be concluded from the times; empty if they are sure.
    std::string doubtOfTimes;
    /// For each derived column, all the columns that it is made from, also through other derived ones.
    std::map<std::string, std::set<std::string>> ingredients;
    /// The units and clocks that were converted to make it, in sentences that every result repeats.
    std::vector<std::string> conversions;
    /// Where the time would start if no row of its source had been excluded before it was resampled.
    std::optional<double> uncutStart;

    int rowCount() const { return static_cast<int>(isExcluded.size()); }

    /// Null if there is none.
    SharedColumn find(std::string_view column) const;

    /// The column of that name, or else the only one whose name differs by a unit alone, as "T (°C)" does from "T" and
    /// from "T/K".
    SharedColumn findQuantity(std::string_view column) const;

    SharedColumn time() const { return timeColumn < 0 ? nullptr : columns[timeColumn]; }

    std::vector<std::string> columnNames() const;

    /// The columns of numbers that are not dates.
    std::vector<std::string> quantityNames() const;

    /// The same without the time.
    std::vector<std::string> variableNames() const;

    /// The cells of a column of numbers in the rows that count.
    Numbers includedValues(const Column& column) const;
};

/// Columns that are shorter than the longest are padded.
Dataset datasetOf(std::vector<Column> columns, int timeColumn);

/// The columns of a table, which they keep alive.
std::vector<SharedColumn> sharedColumns(const std::shared_ptr<const Table>& table);

std::vector<const Column*> plainColumns(const std::vector<SharedColumn>& columns);

} // namespace retort
