#pragma once

#include "support/basics.h"

#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace retort {

/// NaN stands for a missing number.
using Numbers = std::vector<double>;
using Flags = std::vector<bool>;
using Texts = std::vector<std::string>;

/// The range of the finite values, or for a logarithmic axis of the positive ones; low > high if there are none.
Range extentOf(const Numbers& values, bool positiveOnly = false);

struct Column {
    std::string name;
    std::string unit;
    std::variant<Numbers, Flags, Texts> cells;
    std::string description;
    bool isDate = false; ///< Its numbers are moments, as in dates.h.
    /// Its numbers are the seconds since the midnight before the first row, and go on past the next.
    bool isTimeOfDay = false;
    std::optional<double> utcOffset; ///< The seconds by which its dates are ahead of UTC, if that is known.
    bool hadSeveralUnits = false;    ///< Its cells had different units and were converted to one.
    bool hasMixedPercents = false;   ///< Only some of its cells had a percent sign; 5 % was read as 5.

    /// A copy of the column's name, unit and other properties, with other cells.
    Column with(std::variant<Numbers, Flags, Texts> others) const;

    int size() const;

    /// Null if the cells are not numbers.
    const Numbers* numbers() const { return std::get_if<Numbers>(&cells); }

    /// Whether it holds numbers that are not dates.
    bool isQuantity() const { return numbers() != nullptr && !isDate; }

    bool isMissing(int row) const;

    /// The cell as written to a file: exact numbers, dates year first, flags as yes or no; empty if missing.
    std::string text(int row) const;
};

struct Table {
    std::string name;
    std::vector<Column> columns;

    /// The length of the longest column. Shorter columns count as missing beyond their end.
    int rowCount() const;
};

} // namespace retort
