#include "numerics/linear/cyclic_system.h"

#include <numeric>

namespace retort {
namespace {

constexpr int tailCount = CyclicSystem::globalCount + CyclicSystem::sideCount;

/// Rows are padded with zeros to whole chunks. Eigen's loops of any length would spend more time on their ends.
constexpr int chunk = 4;
using Chunk = Eigen::Map<Eigen::Array<double, chunk, 1>>;
using ConstChunk = Eigen::Map<const Eigen::Array<double, chunk, 1>>;

int chunkStartOf(int column) {
    return column / chunk * chunk;
}

void scale(double* row, double factor, int end) {
    for (int j = 0; j < end; j += chunk) {
        Chunk(row + j) *= factor;
    }
}

void subtract(double* row, double factor, const double* other, int first, int end) {
    for (int j = first; j < end; j += chunk) {
        Chunk(row + j) -= factor * ConstChunk(other + j);
    }
}

} // namespace

void CyclicSystem::begin(int size, int degree, int pieces) {
    size_ = size;
    inner_ = size * degree;
    columns_ = inner_ + 2 * size + tailCount;
    done_ = 0;
    piece_.setZero(inner_ + globalCount, inner_ + size + tailCount);
    work_.setZero(size + inner_ + globalCount, chunkStartOf(columns_ + chunk - 1));
    pivotRows_.resize(std::max<std::size_t>(pivotRows_.size(), pieces * inner_ * work_.cols()));
    // At the start, the current node is the first.
    work_.block(0, 0, size, size).setIdentity();
    work_.block(0, inner_ + size, size, size).diagonal().setConstant(-1);
}

void CyclicSystem::loadPiece() {
    const int nodeColumns = inner_ + size_;
    for (int i = 0; i < inner_ + globalCount; ++i) {
        const double* const given = &piece_(i, 0);
        double* const row = &work_(size_ + i, 0);
        double factor = 1;
        if (i < inner_) {
            factor = 1 / piece_.row(i).head(nodeColumns).cwiseAbs().maxCoeff();
            std::fill_n(row, columns_, 0);
        }
        for (int j = 0; j < nodeColumns; ++j) {
            row[j] += factor * given[j];
        }
        for (int j = 0; j < tailCount; ++j) {
            row[nodeColumns + size_ + j] += factor * given[nodeColumns + j];
        }
    }
}

void CyclicSystem::eliminatePiece() {
    loadPiece();
    const auto width = static_cast<int>(work_.cols());
    const auto rows = static_cast<int>(work_.rows());
    double* const work = work_.data();
    for (int pivot = 0; pivot < inner_; ++pivot) {
        int best = pivot;
        double largest = 0;
        for (int row = pivot; row < inner_ + size_; ++row) {
            const double size = std::abs(work[row * width + pivot]);
            best = size > largest ? row : best;
            largest = std::max(largest, size);
        }
        // Store the normalised pivot row, and move the row at the pivot's position into its place.
        const int first = chunkStartOf(pivot);
        double* const kept = &pivotRows_[(done_ * inner_ + pivot) * width];
        const double reciprocal = 1 / work[best * width + pivot];
        for (int j = first; j < width; j += chunk) {
            Chunk(kept + j) = reciprocal * ConstChunk(work + best * width + j);
            Chunk(work + best * width + j) = ConstChunk(work + pivot * width + j);
        }
        for (double* row = work + (pivot + 1) * width; row != work + rows * width; row += width) {
            if (row[pivot] != 0) {
                subtract(row, row[pivot], kept, first, width);
            }
        }
    }
    ++done_;

    // What is left relates the piece's last node, which becomes the current one, to the first.
    for (int i = 0; i < size_ + globalCount; ++i) {
        double* const from = work + (inner_ + i) * width;
        double* const to = i < size_ ? work + i * width : from;
        std::copy_n(from + inner_, size_, to);
        std::fill(to + size_, to + inner_ + size_, 0);
        for (int j = inner_ + size_; j < columns_; ++j) {
            to[j] = from[j];
        }
    }
    orthonormalizeRelation();
}

/// Along an unstable orbit the rows of the relation would otherwise grow and turn parallel.
void CyclicSystem::orthonormalizeRelation() {
    const auto width = static_cast<int>(work_.cols());
    const auto product = [this](const double* a, const double* b) {
        const int first = inner_ + size_;
        return std::inner_product(a, a + size_, b, 0.0) +
               std::inner_product(a + first, a + first + size_, b + first, 0.0);
    };
    for (int i = 0; i < size_; ++i) {
        double* const row = &work_(i, 0);
        for (int earlier = 0; earlier < i; ++earlier) {
            subtract(row, product(row, &work_(earlier, 0)), &work_(earlier, 0), 0, width);
        }
        scale(row, 1 / std::sqrt(product(row, row)), width);
    }
}

bool CyclicSystem::finish() {
    Matrix remaining(size_ + globalCount, work_.cols());
    remaining << work_.topRows(size_), work_.bottomRows(globalCount);
    Matrix matrix = remaining.middleCols(inner_ + size_, size_ + globalCount);
    matrix.leftCols(size_) += remaining.leftCols(size_);
    if (!solver_.factor(matrix)) {
        return false;
    }
    ends_.resize(matrix.rows(), sideCount);
    for (int side = 0; side < sideCount; ++side) {
        ends_.col(side) = solver_.solve(remaining.col(columns_ - sideCount + side));
    }
    return ends_.allFinite();
}

std::pair<Matrix, Vector> CyclicSystem::solution(int side) const {
    Matrix nodes(size_, done_ * inner_ / size_);
    Vector known = Vector::Zero(columns_);
    known.head(size_) = ends_.col(side).head(size_);
    known.segment(inner_ + size_, size_ + globalCount) = ends_.col(side);
    known[columns_ - sideCount + side] = -1;
    for (int piece = done_ - 1; piece >= 0; --piece) {
        std::copy_n(known.data(), size_, &known[inner_]);
        for (int pivot = inner_ - 1; pivot >= 0; --pivot) {
            const double* const row = &pivotRows_[(piece * inner_ + pivot) * work_.cols()];
            // The latest unknown comes last, so that the sums of several rows overlap.
            double sum = 0;
            for (int j = columns_ - 1; j > pivot; --j) {
                sum -= row[j] * known[j];
            }
            nodes.data()[piece * inner_ + pivot] = known[pivot] = sum;
        }
    }
    return {nodes, ends_.col(side).tail(globalCount)};
}

} // namespace retort
