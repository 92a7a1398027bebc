#include "numerics/linear/sparse_solver.h"

#include <suitesparse/klu.h>

namespace retort {
namespace {

/// KLU writes its statistics into these, so no two calls share them.
klu_common settings() {
    klu_common common;
    klu_defaults(&common);
    common.tol = 0.01;
    return common;
}

/// KLU only reads the arrays of a matrix, but does not declare them const.
int* indexArrayOf(const std::vector<int>& indices) {
    return const_cast<int*>(indices.data());
}

double* indexArrayOf(ComplexVector& vector) {
    return reinterpret_cast<double*>(vector.data());
}

klu_symbolic* orderingOf(const SparseShape& shape) {
    return static_cast<klu_symbolic*>(shape.ordering.get());
}

klu_numeric* numericOf(const std::shared_ptr<void>& factors) {
    return static_cast<klu_numeric*>(factors.get());
}

template <class Values, class Factor>
std::shared_ptr<void> factorsOf(const SparseShape& shape, Values values, typename Values::Scalar shift,
                                const Factor& factor) {
    if (!values.allFinite()) {
        return nullptr;
    }
    shape.sparsity.forEachEntry([&](int entry, int row, int column) {
        if (row == column) {
            values[entry] -= shift;
        }
    });
    klu_common common = settings();
    klu_numeric* numeric = factor(indexArrayOf(shape.sparsity.columnStarts), indexArrayOf(shape.sparsity.rows),
                                  reinterpret_cast<double*>(values.data()), orderingOf(shape), &common);
    if (common.status == KLU_OUT_OF_MEMORY) {
        throw std::bad_alloc();
    }
    // One function frees real and complex factors alike.
    return {numeric, [](klu_numeric* done) {
                klu_common unused = settings();
                klu_free_numeric(&done, &unused);
            }};
}

/// The logarithm of its size. One is taken only when the product is about to leave the range of a double.
double logOfProduct(const Vector& factors) {
    double logarithm = 0;
    double product = 1;
    for (const double factor : factors) {
        const double next = product * std::abs(factor);
        const bool isSafe = next > 1e-200 && next < 1e200;
        logarithm += isSafe ? 0 : std::log(product);
        product = isSafe ? next : std::abs(factor);
    }
    return logarithm + std::log(product);
}

bool isOdd(std::span<const int> permutation) {
    std::vector<bool> isSeen(permutation.size());
    bool odd = false;
    for (int start = 0; start < sizeOf(permutation); ++start) {
        for (int i = permutation[start]; !isSeen[start] && i != start; i = permutation[i]) {
            isSeen[i] = true;
            odd = !odd;
        }
    }
    return odd;
}

} // namespace

SparseShape::SparseShape(Sparsity pattern) : sparsity(std::move(pattern)), band(Band::of(sparsity)) {
    klu_common common = settings();
    ordering = {klu_analyze(sparsity.size(), indexArrayOf(sparsity.columnStarts), indexArrayOf(sparsity.rows), &common),
                [](klu_symbolic* done) {
                    klu_common unused = settings();
                    klu_free_symbolic(&done, &unused);
                }};
    if (!ordering) {
        throw std::bad_alloc();
    }
}

bool SparseSolver::factor(const SparseMatrix& matrix, double shift) {
    shape_ = matrix.shape;
    if (shape_->band) {
        return matrix.values.allFinite() && band_.factor(shape_->band, shape_->sparsity, matrix.values, shift);
    }
    factors_ = factorsOf(*shape_, matrix.values, shift, klu_factor);
    return factors_ != nullptr;
}

bool SparseSolver::factorNearly(const SparseMatrix& matrix) {
    if (factor(matrix)) {
        return true;
    }
    const Vector rowSizes = matrix.absolute().times(Vector::Ones(matrix.size()));
    SparseMatrix nudged = matrix;
    matrix.shape->sparsity.forEachEntry([&](int entry, int row, int column) {
        nudged.values[entry] -= row == column ? 4 * machineEpsilon * (rowSizes[row] > 0 ? rowSizes[row] : 1) : 0;
    });
    return factor(nudged);
}

Vector SparseSolver::solve(const Vector& rightSide) const {
    if (shape_->band) {
        return band_.solve(rightSide);
    }
    Vector solution = rightSide;
    klu_common common = settings();
    klu_solve(orderingOf(*shape_), numericOf(factors_), sizeOf(solution), 1, solution.data(), &common);
    return solution;
}

Vector SparseSolver::solveTransposed(Vector rightSide) const {
    if (shape_->band) {
        return band_.solveTransposed(rightSide);
    }
    klu_common common = settings();
    klu_tsolve(orderingOf(*shape_), numericOf(factors_), sizeOf(rightSide), 1, rightSide.data(), &common);
    return rightSide;
}

int SparseSolver::determinantSign() const {
    if (shape_->band) {
        return (band_.pivots().array() < 0).count() % 2 == 0 ? 1 : -1;
    }
    const klu_numeric& numeric = *numericOf(factors_);
    const auto size = static_cast<std::size_t>(numeric.n);
    const std::span pivots(static_cast<const double*>(numeric.Udiag), size);
    const bool oddNegatives = std::ranges::count_if(pivots, [](double pivot) { return pivot < 0; }) % 2 == 1;
    const bool oddSwaps = isOdd({numeric.Pnum, size}) != isOdd({orderingOf(*shape_)->Q, size});
    return oddNegatives == oddSwaps ? 1 : -1;
}

double SparseSolver::logDeterminantSize() const {
    if (shape_->band) {
        return logOfProduct(band_.pivots());
    }
    const klu_numeric& numeric = *numericOf(factors_);
    const Eigen::Map<const Vector> pivots(static_cast<const double*>(numeric.Udiag), numeric.n);
    return logOfProduct(pivots.cwiseProduct(Eigen::Map<const Vector>(numeric.Rs, numeric.n)));
}

bool ComplexSparseSolver::factor(const SparseMatrix& matrix, std::complex<double> shift) {
    shape_ = matrix.shape;
    if (shape_->band) {
        return matrix.values.allFinite() && band_.factor(shape_->band, shape_->sparsity, matrix.values, shift);
    }
    factors_ = factorsOf(*shape_, ComplexVector(matrix.values.cast<std::complex<double>>()), shift, klu_z_factor);
    return factors_ != nullptr;
}

ComplexVector ComplexSparseSolver::solve(ComplexVector rightSide) const {
    if (shape_->band) {
        return band_.solve(rightSide);
    }
    klu_common common = settings();
    klu_z_solve(orderingOf(*shape_), numericOf(factors_), sizeOf(rightSide), 1, indexArrayOf(rightSide), &common);
    return rightSide;
}

ComplexVector ComplexSparseSolver::solveAdjoint(ComplexVector rightSide) const {
    if (shape_->band) {
        return band_.solveTransposed(rightSide.conjugate()).conjugate();
    }
    klu_common common = settings();
    klu_z_tsolve(orderingOf(*shape_), numericOf(factors_), sizeOf(rightSide), 1, indexArrayOf(rightSide), 1, &common);
    return rightSide;
}

bool BorderedSolver::factor(SparseMatrix square, Vector column, Vector row) {
    square_ = std::move(square);
    column_ = std::move(column);
    row_ = std::move(row);
    if (!inner_.factorNearly(square_)) {
        return false;
    }
    solvedColumn_ = inner_.solve(column_);
    schur_ = row_[square_.size()] - row_.head(square_.size()).dot(solvedColumn_);
    return std::isfinite(schur_) && schur_ != 0;
}

Vector BorderedSolver::eliminate(const Vector& rightSide) const {
    const int size = square_.size();
    const Vector partial = inner_.solve(rightSide.head(size));
    Vector solution(size + 1);
    solution[size] = (rightSide[size] - row_.head(size).dot(partial)) / schur_;
    solution.head(size) = partial - solution[size] * solvedColumn_;
    return solution;
}

Vector BorderedSolver::solve(const Vector& rightSide) const {
    const int size = square_.size();
    const Vector solution = eliminate(rightSide);
    Vector residual = rightSide;
    residual.head(size) -= square_.times(solution.head(size)) + solution[size] * column_;
    residual[size] -= row_.dot(solution);
    return solution + eliminate(residual);
}

} // namespace retort
