#include "numerics/cyclic_system.h"

namespace retort {
namespace {

constexpr int tailCount = CyclicSystem::globalCount + CyclicSystem::sideCount;

} // namespace

void CyclicSystem::begin(int size, int degree, int pieces) {
    size_ = size;
    inner_ = size * degree;
    done_ = 0;
    piece_.setZero(inner_ + globalCount, inner_ + size + tailCount);
    work_.setZero(size + inner_ + globalCount, inner_ + 2 * size + tailCount);
    pivotRows_.resize(pieces * inner_, work_.cols());
    // At the start, the current node is the first.
    work_.block(0, 0, size, size).setIdentity();
    work_.block(0, inner_ + size, size, size).diagonal().setConstant(-1);
}

void CyclicSystem::eliminatePiece() {
    const auto columns = static_cast<int>(work_.cols());
    const auto rows = static_cast<int>(work_.rows());
    const int nodeColumns = inner_ + size_;
    work_.middleRows(size_, inner_).setZero();
    work_.bottomLeftCorner(piece_.rows(), nodeColumns) += piece_.leftCols(nodeColumns);
    work_.bottomRightCorner(piece_.rows(), tailCount) += piece_.rightCols(tailCount);
    for (int row = size_; row < nodeColumns; ++row) {
        work_.row(row) /= work_.row(row).head(nodeColumns).cwiseAbs().maxCoeff();
    }
    for (int pivot = 0; pivot < inner_; ++pivot) {
        int best = 0;
        work_.col(pivot).segment(pivot, nodeColumns - pivot).cwiseAbs().maxCoeff(&best);
        work_.row(pivot).swap(work_.row(pivot + best));
        const int length = columns - pivot;
        work_.row(pivot).tail(length) *= 1 / work_(pivot, pivot);
        for (int row = pivot + 1; row < rows; ++row) {
            if (const double factor = work_(row, pivot); factor != 0) {
                work_.row(row).tail(length) -= factor * work_.row(pivot).tail(length);
            }
        }
    }
    pivotRows_.middleRows(inner_ * done_++, inner_) = work_.topRows(inner_);

    // What is left relates the piece's last node, which becomes the current one, to the first.
    work_.topRows(size_) = work_.middleRows(inner_, size_);
    work_.leftCols(inner_).setZero();
    work_.leftCols(size_).swap(work_.middleCols(inner_, size_));
    orthonormalizeRelation();
}

/// Along an unstable orbit the rows of the relation would otherwise grow and turn parallel.
void CyclicSystem::orthonormalizeRelation() {
    const int length = inner_ + 2 * size_;
    for (int row = 0; row < size_; ++row) {
        for (int earlier = 0; earlier < row; ++earlier) {
            work_.row(row) -= work_.row(row).head(length).dot(work_.row(earlier).head(length)) * work_.row(earlier);
        }
        work_.row(row) /= work_.row(row).head(length).norm();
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
        ends_.col(side) = solver_.solve(remaining.col(remaining.cols() - sideCount + side));
    }
    return ends_.allFinite();
}

std::pair<Matrix, Vector> CyclicSystem::solution(int side) const {
    const auto columns = static_cast<int>(work_.cols());
    Matrix nodes(size_, done_ * inner_ / size_);
    Vector known = Vector::Zero(columns);
    known.head(size_) = ends_.col(side).head(size_);
    known.segment(inner_ + size_, size_ + globalCount) = ends_.col(side);
    known[columns - sideCount + side] = -1;
    for (int piece = done_ - 1; piece >= 0; --piece) {
        known.segment(inner_, size_) = known.head(size_);
        for (int pivot = inner_ - 1; pivot >= 0; --pivot) {
            const int length = columns - pivot - 1;
            known[pivot] = -pivotRows_.row(piece * inner_ + pivot).tail(length).dot(known.tail(length));
        }
        nodes.reshaped().segment(piece * inner_, inner_) = known.head(inner_);
    }
    return {nodes, ends_.col(side).tail(globalCount)};
}

} // namespace retort
