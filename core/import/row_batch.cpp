#include "import/row_batch.h"

#include <utility>

namespace retort::importing {
namespace {

/// Enough to outweigh the start of a thread, and few enough to stay in the cache.
constexpr int mostCellsKept = 120'000;
constexpr int mostBytesKept = 2'000'000;

} // namespace

void RowBatch::clear() {
    rows_.clear();
    cells_.clear();
    text_.clear();
    width_ = 0;
}

void RowBatch::add(const Row& row, int extent, std::size_t index) {
    rows_.push_back({row.number, sizeOf(cells_), extent, index});
    width_ = std::max(width_, extent);
    const std::span cells = std::span(row.cells).first(extent);
    int end = sizeOf(text_);
    cells_.resize(cells_.size() + extent);
    std::ranges::transform(cells, cells_.end() - extent, [&end](const Cell& cell) {
        return KeptCell{std::exchange(end, end + sizeOf(cell.text)), sizeOf(cell.text), cell.isStored};
    });
    const int start = sizeOf(text_);
    text_.resize(end);
    char* to = text_.data() + start;
    for (const Cell& cell : cells) {
        to += cell.text.copy(to, cell.text.size());
    }
}

bool RowBatch::isFull() const {
    return sizeOf(cells_) + sizeOf(rows_) >= mostCellsKept || sizeOf(text_) >= mostBytesKept;
}

void RowBatch::read(std::span<const int> columns, std::span<FieldReader> readers) const {
    for (const KeptRow& row : rows_) {
        for (const int column : columns) {
            if (column < row.extent && cells_[row.firstCell + column].length > 0) {
                const KeptCell& cell = cells_[row.firstCell + column];
                readers[column].read({std::string_view(&text_[cell.start], cell.length), cell.isStored}, row.index,
                                     row.number);
            }
        }
    }
}

} // namespace retort::importing
