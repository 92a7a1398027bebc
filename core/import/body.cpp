#include "import/body.h"

#include "import/date_order.h"
#include "import/decimal_marks.h"
#include "import/field_reader.h"
#include "import/limits.h"
#include "import/row_sieve.h"
#include "support/parallel.h"
#include "support/text.h"

namespace retort::importing {
namespace {

constexpr long cellsBetweenPolls = 50'000;
constexpr int columnsInGroup = 4;
constexpr double shareOfProgress = 0.95;

/// A copy of some rows of data, so that their columns can be read side by side while the next rows are split.
class RowBatch {
public:
    bool isFull() const { return sizeOf(cells_) + sizeOf(rows_) >= mostKeptCells || sizeOf(text_) >= mostBytes; }
    bool isEmpty() const { return rows_.empty(); }

    void clear() {
        rows_.clear();
        cells_.clear();
        text_.clear();
    }

    /// Keeps the first `extent` cells. `index` counts the table's rows.
    void add(const Row& row, int extent, std::size_t index) {
        rows_.push_back({row.number, sizeOf(cells_), extent, index});
        for (const Cell& cell : std::span(row.cells).first(extent)) {
            cells_.push_back({sizeOf(text_), sizeOf(cell.text), cell.isStored});
            text_ += cell.text;
        }
    }

    /// Hands these columns' cells to their readers, row by row.
    void read(std::span<const int> columns, std::span<FieldReader> readers) const {
        for (const KeptRow& row : rows_) {
            for (const int column : columns) {
                const KeptCell cell = column < row.extent ? cells_[row.firstCell + column] : KeptCell();
                if (cell.length > 0) {
                    readers[column].read({{&text_[cell.start], &text_[cell.start + cell.length]}, cell.isStored},
                                         row.index, row.number);
                }
            }
        }
    }

private:
    /// Enough to outweigh the start of a thread, and few enough to stay in the cache.
    static constexpr int mostKeptCells = 120'000;
    static constexpr int mostBytes = 2'000'000;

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
};

/// One pass over the rows.
class Pass {
public:
    Pass(const Frame& frame, Body& body, DateOrder order, long expectedRows, const Job& job)
        : frame_(&frame), body_(&body), job_(&job), sieve_(frame, body.fields, job),
          conventions_{MissingMarks(job.given.missing), order, frame.separator.has_value()},
          expectedRows_(expectedRows), width_(sizeOf(body.fields)) {
        body.rowNumbers.clear();
        widenTo(sizeOf(body.fields));
    }

    void read(RowSource& source) {
        source.start(lastRowOf(job_->given));
        RowBatch batch;
        RowBatch next;
        for (fill(batch, source, job_->monitor); !batch.isEmpty(); std::swap(batch, next)) {
            widenTo(width_);
            const std::vector<std::vector<int>> groups = groupsOfColumns();
            const auto work = [&](int item, const Monitor& own) {
                if (item == 0) {
                    fill(next, source, own);
                } else {
                    batch.read(groups[item - 1], readers_);
                }
            };
            if (!forEachInParallel(sizeOf(groups) + 1, job_->monitor.withoutProgress(), work)) {
                throw Cancelled();
            }
            job_->monitor.reportProgress(shareOfProgress * source.progress());
        }
        for (FieldReader& reader : readers_) {
            reader.finish();
        }
    }

    void report(Job& job) const {
        sieve_.report(job);
        if (conventions_.offset) {
            job.note(std::string("Times are on the clock of the first, UTC") + (*conventions_.offset < 0 ? "" : "+") +
                     briefNumber(*conventions_.offset / 3600) +
                     (conventions_.offsetsDiffer ? "; those with another offset were moved to it." : "."));
        }
    }

private:
    /// The readers point into the fields, so a sheet's room for them is made at the start.
    void widenTo(int width) {
        Fields& fields = body_->fields;
        if (readers_.empty() && !frame_->separator) {
            fields.reserve(mostSheetColumns);
        }
        // Room that is never written to costs no memory, while growing would copy every column.
        const long room = std::min(expectedRows_ + expectedRows_ / 4, mostCells / std::max(1, width));
        for (int column = sizeOf(readers_); column < width; ++column) {
            if (column == sizeOf(fields)) {
                fields.push_back({.name = numberedName(column)});
            }
            readers_.emplace_back(fields[column], conventions_, room);
        }
    }

    /// Those of dates stay together, since the first offset from UTC in any of them sets the clock of all.
    std::vector<std::vector<int>> groupsOfColumns() const {
        std::vector<std::vector<int>> groups(1);
        for (int column = 0; column < sizeOf(readers_); ++column) {
            const bool isDate = body_->fields[column].kind == Kind::Date;
            if (!isDate && (groups.size() == 1 || groups.back().size() == columnsInGroup)) {
                groups.emplace_back();
            }
            (isDate ? groups.front() : groups.back()).push_back(column);
        }
        return groups;
    }

    void fill(RowBatch& batch, RowSource& source, const Monitor& monitor) {
        batch.clear();
        long cells = 0;
        for (Row row; !batch.isFull() && !hasEnded_;) {
            hasEnded_ = !source.next(row);
            if (!hasEnded_ && row.number >= frame_->headings.firstRow && sieve_.admits(row)) {
                add(row, batch);
            }
            if (cells += sizeOf(row.cells) + 1; cells > cellsBetweenPolls) {
                cells = 0;
                // Blank rows and remarks count for half, so that no flood of them is read to its end.
                job_->checkSize((row.number - frame_->headings.firstRow) / 2, 1, row.number);
                monitor.throwIfCancelled();
            }
        }
    }

    void add(const Row& row, RowBatch& batch) {
        const int extent = row.extent();
        width_ = frame_->separator ? width_ : std::max(width_, extent);
        std::vector<int>& numbers = body_->rowNumbers;
        job_->checkSize(std::ssize(numbers) + sieve_.missingRowsBefore() + 1, width_, row.number);
        for (int before = sieve_.missingRowsBefore(); before >= 0; --before) {
            numbers.push_back(row.number - before);
        }
        batch.add(row, std::min(extent, width_), numbers.size() - 1);
    }

    const Frame* frame_;
    Body* body_;
    const Job* job_;
    RowSieve sieve_;
    Conventions conventions_;
    long expectedRows_;
    int width_;
    bool hasEnded_ = false;
    std::vector<FieldReader> readers_;
};

/// A column whose cells belie its kind is read as text, which counts them all fairly, and gets its final kind from
/// that.
bool reviseKinds(Fields& fields) {
    bool isRevised = false;
    for (int i = 0; i < sizeOf(fields); ++i) {
        Field& field = fields[i];
        if (field.isKindFixed || field.values.empty()) {
            continue;
        }
        const Kind fitting = kindFor(field.found.census, field, i > 0 && fields[i - 1].kind == Kind::Date);
        if (fitting != field.kind) {
            field.isKindFixed = field.kind == Kind::Text;
            field.kind = field.isKindFixed ? fitting : Kind::Text;
            isRevised = true;
        }
    }
    return isRevised;
}

/// True if the last pass read any value by a convention that its evidence overturns.
bool reviseConventions(Fields& fields, DateOrder& order, const Frame& frame, const Job& job) {
    const bool changesNumbers = settleMarks(fields, frame.separator, job.given);
    const DateOrder former = std::exchange(order, settleOrder(fields, job.given));
    return changesNumbers || order != former;
}

void finish(Body& body, const Job& job) {
    if (body.rowNumbers.empty()) {
        job.fail(0, "no rows of data were found; check header_row, first_row and the separator");
    }
    makeNamesUnique(body.fields);
    std::erase_if(body.fields, [](const Field& field) { return field.heading.empty() && field.values.empty(); });
    job.checkSize(std::ssize(body.rowNumbers), std::ssize(body.fields), 0);
    for (Field& field : body.fields) {
        field.values.resize(body.rowNumbers.size(), notANumber);
    }
}

} // namespace

Body readBody(RowSource& source, Head& head, Frame frame, Job& job) {
    constexpr int mostPasses = 6;
    Body body{planFields(head, frame, job)};
    DateOrder order = DateOrder::DayFirst;
    Pass(frame, body, order, std::ssize(head.rows()), job).read(head);
    reviseConventions(body.fields, order, frame, job);
    for (int passes = 1;; ++passes) {
        Pass pass(frame, body, order, head.expectedRows(), job);
        pass.read(source);
        if (passes == mostPasses) {
            job.fail(0, "the kinds of the columns could not be settled; name them in text_columns and number_columns");
        }
        const bool areKindsRevised = reviseKinds(body.fields);
        if (!reviseConventions(body.fields, order, frame, job) && !areKindsRevised) {
            pass.report(job);
            break;
        }
    }
    finish(body, job);
    reportMarks(body.fields, frame.separator, job);
    reportOrder(body.fields, job);
    return body;
}

} // namespace retort::importing
