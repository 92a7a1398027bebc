#include "multivariate/sample_view.h"

#include "support/basics.h"
#include "support/parallel.h"

#include <atomic>

namespace retort {
namespace {

constexpr Eigen::Index rowsInBlock = 256;
constexpr Eigen::Index fewestCellsInPart = 100'000;
constexpr Eigen::Index mostParts = 16;

} // namespace

SampleView::SampleView(const Matrix& samples) : columns_(samples.cols()), rowCount_(samples.rows()) {
    for (Eigen::Index j = 0; j < samples.cols(); ++j) {
        columns_[j] = samples.col(j).data();
    }
}

SampleView::SampleView(std::vector<const double*> columns, std::span<const int> rows)
    : columns_(std::move(columns)), rows_(rows), rowCount_(std::ssize(rows)) {}

void SampleView::copy(Eigen::Index column, Eigen::Index first, std::span<double> to) const {
    const double* const cells = columns_[column];
    if (cells == nullptr || to.empty()) {
        std::ranges::fill(to, notANumber);
    } else if (rows_.empty()) {
        std::copy_n(cells + first, to.size(), to.begin());
    } else if (const auto wanted = rows_.subspan(first, to.size()); wanted.back() - wanted.front() + 1 == sizeOf(to)) {
        std::copy_n(cells + wanted.front(), to.size(), to.begin());
    } else {
        std::ranges::transform(wanted, to.begin(), [cells](int row) { return cells[row]; });
    }
}

Vector SampleView::column(Eigen::Index index) const {
    Vector values(rowCount_);
    copy(index, 0, spanOf(values));
    return values;
}

Matrix SampleView::middleRows(Eigen::Index first, Eigen::Index count) const {
    Matrix block(count, cols());
    for (Eigen::Index j = 0; j < cols(); ++j) {
        copy(j, first, {block.col(j).data(), static_cast<std::size_t>(count)});
    }
    return block;
}

bool SampleView::hasGaps() const {
    std::atomic<bool> isFound = false;
    forEachBlock({}, [&isFound](int /*part*/, Eigen::Index /*first*/, const Matrix& block) {
        // The sum is the quicker test, but infinities of both signs fail it too.
        if (std::isnan(block.sum()) && block.hasNaN()) {
            isFound = true;
        }
    });
    return isFound;
}

int SampleView::partCount() const {
    // A part may have a matrix of cross products of its own, which should be small beside its samples.
    const Eigen::Index fewestCells = std::max(fewestCellsInPart, 4 * cols() * cols());
    return static_cast<int>(std::clamp<Eigen::Index>(rowCount_ * cols() / fewestCells, 1, mostParts));
}

void SampleView::forEachBlock(const Monitor& monitor, const BlockVisitor& visit) const {
    forEachStretch(monitor, [&](int part, Eigen::Index first, Eigen::Index count) {
        visit(part, first, middleRows(first, count));
    });
}

void SampleView::forEachStretch(const Monitor& monitor, const StretchVisitor& visit) const {
    const int parts = partCount();
    const auto takePart = [&](int part, const Monitor& own) {
        const Eigen::Index end = rowCount_ * (part + 1) / parts;
        for (Eigen::Index first = rowCount_ * part / parts; first < end; first += rowsInBlock) {
            own.throwIfCancelled();
            visit(part, first, std::min(rowsInBlock, end - first));
        }
    };
    if (!forEachInParallel(parts, monitor.withoutProgress(), takePart)) {
        throw Cancelled();
    }
}

} // namespace retort
