#include "import/layout/body.h"

#include "data/dates.h"
#include "import/cells/date_order.h"
#include "import/cells/decimal_marks.h"
#include "import/cells/field_reader.h"
#include "import/layout/row_sieve.h"
#include "import/layout/times.h"
#include "import/limits.h"
#include "support/parallel.h"
#include "support/text.h"

namespace retort::importing {
namespace {

constexpr long cellsBetweenPolls = 50'000;
constexpr long batchBytes = 3'000'000; ///< Enough to outweigh the start of a thread, and few enough for the cache.
constexpr int columnsInGroup = 4;
constexpr double shareOfProgress = 0.95;

struct DataRow {
    Row row;
    std::size_t index = 0; ///< Among the table's rows.
};

/// Some rows of data, whose columns are read side by side while the next rows are split.
using RowBatch = std::vector<DataRow>;

/// One pass over the rows.
class Pass {
public:
    Pass(const Frame& frame, Body& body, DateOrder order, long expectedRows, const Job& job)
        : frame_(&frame), body_(&body), job_(&job), sieve_(frame, body.fields, job),
          conventions_{MissingMarks(job.given.missing), order, frame.separator.has_value(), givenOffsetOf(job)},
          expectedRows_(expectedRows), width_(sizeOf(body.fields)) {
        body.rowNumbers.clear();
        widenTo(sizeOf(body.fields));
    }

    void read(RowSource& source, int lastRow) {
        source.start(lastRow);
        RowBatch batch;
        RowBatch next;
        for (fill(batch, source, job_->monitor); !batch.empty(); std::swap(batch, next)) {
            widenTo(width_);
            const std::vector<std::vector<int>> groups = groupsOfColumns();
            const auto work = [&](int item, const Monitor& own) {
                if (item == 0) {
                    fill(next, source, own);
                } else {
                    readColumns(batch, groups[item - 1]);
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
            job.note("Times are on the clock of the first, " + zoneText(*conventions_.offset) +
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

    void readColumns(const RowBatch& batch, const std::vector<int>& columns) {
        for (const auto& [row, index] : batch) {
            for (const int column : columns) {
                if (!row.text(column).empty()) {
                    readers_[column].read(row.cells[column], index, row.number);
                }
            }
        }
    }

    /// The batch's former rows lend their memory to the new ones.
    void fill(RowBatch& batch, RowSource& source, const Monitor& monitor) {
        std::size_t kept = 0;
        for (long cells = 0, bytes = 0; bytes < batchBytes && !hasEnded_;) {
            auto& [row, index] = kept < batch.size() ? batch[kept] : batch.emplace_back();
            hasEnded_ = !source.next(row);
            if (!hasEnded_ && row.number >= frame_->headings.firstRow && sieve_.admits(row)) {
                index = add(row);
                bytes += row.bytesHeld();
                ++kept;
            }
            if (cells += sizeOf(row.cells) + 1; cells > cellsBetweenPolls) {
                cells = 0;
                // Blank rows and remarks count for half, so that no flood of them is read to its end.
                job_->checkSize((row.number - frame_->headings.firstRow) / 2, 1, row.number);
                monitor.throwIfCancelled();
            }
        }
        batch.resize(kept);
    }

    /// Returns the row's index in the table.
    std::size_t add(const Row& row) {
        width_ = frame_->separator ? width_ : std::max(width_, row.extent());
        std::vector<int>& numbers = body_->rowNumbers;
        job_->checkSize(std::ssize(numbers) + sieve_.missingRowsBefore() + 1, width_, row.number);
        for (int before = sieve_.missingRowsBefore(); before >= 0; --before) {
            numbers.push_back(row.number - before);
        }
        return numbers.size() - 1;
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
    bool changesNumbers = settleMarks(fields, frame.separator, job.given);
    for (Field& field : fields) {
        const bool areEnough = field.found.measures == 0 || 2 * field.found.measures > field.found.census.numbers;
        changesNumbers |= std::exchange(field.takesCellUnits, areEnough) != areEnough;
    }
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

Body readBody(RowSource& source, const Head& head, Frame frame, Job& job) {
    constexpr int mostPasses = 6;
    Body body{planFields(head, frame, job)};
    DateOrder order = DateOrder::DayFirst;
    const Job quiet{.path = job.path, .given = job.given, .monitor = job.monitor.withoutProgress()};
    Pass(frame, body, order, std::ssize(head.rows()), quiet).read(source, head.rows().back().number);
    reviseConventions(body.fields, order, frame, job);
    for (int passes = 1;; ++passes) {
        Pass pass(frame, body, order, head.expectedRows(), job);
        pass.read(source, lastRowOf(job.given));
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
