#pragma once

#include "import/field_reader.h"

#include <span>

namespace retort::importing {

/// A copy of some rows of data, so that their columns can be read side by side while the next rows are split.
class RowBatch {
public:
    void clear();

    /// Keeps the first `extent` cells. `index` counts the table's rows.
    void add(const Row& row, int extent, std::size_t index);

    bool isFull() const;
    bool isEmpty() const { return rows_.empty(); }

    /// The greatest extent.
    int width() const { return width_; }

    /// Hands these columns' cells to their readers, row by row.
    void read(std::span<const int> columns, std::span<FieldReader> readers) const;

private:
    struct KeptRow {
        int number;
        int firstCell;
        int extent;
        std::size_t index;
    };

    struct KeptCell {
        int start;
        int length;
        bool isStored;
    };

    std::vector<KeptRow> rows_;
    std::vector<KeptCell> cells_;
    std::string text_;
    int width_ = 0;
};

} // namespace retort::importing
