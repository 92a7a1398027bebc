#pragma once

#include "support/basics.h"

#include <vector>

namespace retort {

/// Where a square matrix has entries, in compressed columns with rows ascending.
struct Sparsity {
    std::vector<int> columnStarts{0};
    std::vector<int> rows;

    int size() const { return sizeOf(columnStarts) - 1; }
    int entryCount() const { return sizeOf(rows); }

    /// Calls visit(entry, row, column) for every entry in storage order.
    template <class Visitor>
    void forEachEntry(const Visitor& visit) const {
        for (int column = 0; column < size(); ++column) {
            for (int entry = columnStarts[column]; entry < columnStarts[column + 1]; ++entry) {
                visit(entry, rows[entry], column);
            }
        }
    }
};

} // namespace retort
