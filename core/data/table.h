#pragma once

#include <string>
#include <variant>
#include <vector>

namespace retort {

/// NaN stands for "none".
using Numbers = std::vector<double>;
using Flags = std::vector<bool>;
using Texts = std::vector<std::string>;

struct Column {
    std::string name;
    std::string unit;
    std::variant<Numbers, Flags, Texts> cells;
    std::string description;
    bool isDate = false; ///< Its numbers are moments, as in dates.h.

    int size() const;

    /// Null if the cells are not numbers.
    const Numbers* numbers() const { return std::get_if<Numbers>(&cells); }

    /// Whether it holds numbers that are not dates.
    bool isQuantity() const { return numbers() != nullptr && !isDate; }

    bool isMissing(int row) const;

    /// The cell as it is written to a file: numbers exactly, dates year first, flags as yes or no, nothing for "none".
    std::string text(int row) const;
};

struct Table {
    std::string name;
    std::vector<Column> columns;

    /// The length of the longest column; shorter ones end in "none".
    int rowCount() const;
};

} // namespace retort
