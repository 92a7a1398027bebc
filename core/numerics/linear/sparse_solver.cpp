#include "numerics/linear/sparse_solver.h"

#include <suitesparse/klu.h>

namespace retort {
namespace {

/// KLU writes its statistics into these, so no two calls share them.
klu_common kluSettings() {
    klu_common common;
    klu_defaults(&common);
    common.tol = 0.01;
    return common;
}

/// KLU only reads the arrays of a matrix, but does not declare them const.
int* indexArrayOf(const std::vector<int>& indices) {
    return const_cast<int*>(indices.data());
}

klu_symbolic* orderingOf(const SparseShape& shape) {
    return static_cast<klu_symbolic*>(shape.ordering.get());
}

klu_numeric* numericOf(const std::shared_ptr<void>& factors) {
    return static_cast<klu_numeric*>(factors.get());
}

/// log |product of the factors|. To save time, a logarithm is taken only when the product nears overflow or underflow.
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
    klu_common common = kluSettings();
    ordering = {klu_analyze(sparsity.size(), indexArrayOf(sparsity.columnStarts), indexArrayOf(sparsity.rows), &common),
                [](klu_symbolic* done) {
                    klu_common unused = kluSettings();
                    klu_free_symbolic(&done, &unused);
                }};
    if (!ordering) {
        throw std::bad_alloc();
    }
}

template <class Scalar>
bool SparseLu<Scalar>::factor(const SparseMatrix& matrix, Scalar shift) {
    shape = matrix.shape;
    if (!matrix.values.allFinite()) {
        return false;
    }
    const Sparsity& pattern = shape->sparsity;
    if (shape->band) {
        return bandFactors.factor(shape->band, pattern, matrix.values, shift);
    }
    Values values = matrix.values.cast<Scalar>();
    pattern.forEachEntry([&](int entry, int row, int column) { values[entry] -= row == column ? shift : Scalar(0); });
    klu_common common = kluSettings();
    klu_numeric* numeric = (std::is_same_v<Scalar, double> ? klu_factor : klu_z_factor)(
        indexArrayOf(pattern.columnStarts), indexArrayOf(pattern.rows), reinterpret_cast<double*>(values.data()),
        orderingOf(*shape), &common);
    if (common.status == KLU_OUT_OF_MEMORY) {
        throw std::bad_alloc();
    }
    // One function frees real and complex factors alike.
    kluFactors = {numeric, [](klu_numeric* done) {
                      klu_common unused = kluSettings();
                      klu_free_numeric(&done, &unused);
                  }};
    return numeric != nullptr;
}

template <class Scalar>
auto SparseLu<Scalar>::solve(const Values& rightSide) const -> Values {
    if (shape->band) {
        return bandFactors.solve(rightSide);
    }
    Values solution = rightSide;
    klu_common common = kluSettings();
    (std::is_same_v<Scalar, double> ? klu_solve : klu_z_solve)(orderingOf(*shape), numericOf(kluFactors),
                                                               sizeOf(solution), 1,
                                                               reinterpret_cast<double*>(solution.data()), &common);
    return solution;
}

template <class Scalar>
auto SparseLu<Scalar>::solveAdjoint(const Values& rightSide) const -> Values {
    if (shape->band) {
        return bandFactors.solveTransposed(rightSide.conjugate()).conjugate();
    }
    Values solution = rightSide;
    auto* const data = reinterpret_cast<double*>(solution.data());
    klu_common common = kluSettings();
    if constexpr (std::is_same_v<Scalar, double>) {
        klu_tsolve(orderingOf(*shape), numericOf(kluFactors), sizeOf(solution), 1, data, &common);
    } else {
        klu_z_tsolve(orderingOf(*shape), numericOf(kluFactors), sizeOf(solution), 1, data, 1, &common);
    }
    return solution;
}

template class SparseLu<double>;
template class SparseLu<std::complex<double>>;

bool SparseSolver::factorRegularised(const SparseMatrix& matrix) {
    if (factor(matrix)) {
        return true;
    }
    const Vector rowSizes = matrix.absolute().times(Vector::Ones(matrix.size()));
    SparseMatrix regularised = matrix;
    matrix.shape->sparsity.forEachEntry([&](int entry, int row, int column) {
        regularised.values[entry] -= row == column ? 4 * machineEpsilon * (rowSizes[row] > 0 ? rowSizes[row] : 1) : 0;
    });
    return factor(regularised);
}

int SparseSolver::determinantSign() const {
    if (shape->band) {
        return (bandFactors.pivots().array() < 0).count() % 2 == 0 ? 1 : -1;
    }
    const klu_numeric& numeric = *numericOf(kluFactors);
    const auto size = static_cast<std::size_t>(numeric.n);
    const std::span pivots(static_cast<const double*>(numeric.Udiag), size);
    const bool oddNegatives = std::ranges::count_if(pivots, [](double pivot) { return pivot < 0; }) % 2 == 1;
    const bool oddSwaps = isOdd({numeric.Pnum, size}) != isOdd({orderingOf(*shape)->Q, size});
    return oddNegatives == oddSwaps ? 1 : -1;
}

double SparseSolver::logAbsDeterminant() const {
    if (shape->band) {
        return logOfProduct(bandFactors.pivots());
    }
    const klu_numeric& numeric = *numericOf(kluFactors);
    const Eigen::Map<const Vector> pivots(static_cast<const double*>(numeric.Udiag), numeric.n);
    return logOfProduct(pivots.cwiseProduct(Eigen::Map<const Vector>(numeric.Rs, numeric.n)));
}

bool BorderedSolver::factor(SparseMatrix square, Vector column, Vector row) {
    square_ = std::move(square);
    column_ = std::move(column);
    row_ = std::move(row);
    if (!inner_.factorRegularised(square_)) {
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
