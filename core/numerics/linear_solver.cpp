#include "numerics/linear_solver.h"

#include "support/basics.h"

#include <Eigen/LU>

namespace retort {

struct LinearSolver::Factors {
    Eigen::PartialPivLU<Matrix> lu;
    Matrix equilibrated;
    Vector rowFactors;
};

LinearSolver::LinearSolver() : factors_(std::make_unique<Factors>()) {}

LinearSolver::~LinearSolver() = default;

bool LinearSolver::factor(const Matrix& matrix) {
    if (!matrix.allFinite()) {
        return false;
    }
    factors_->equilibrated = matrix;
    factors_->rowFactors = equilibrateRows(factors_->equilibrated);
    factors_->lu.compute(factors_->equilibrated);
    return (factors_->lu.matrixLU().diagonal().array() != 0).all();
}

Vector LinearSolver::solve(const Vector& rightSide) const {
    return factors_->lu.solve(rightSide.cwiseProduct(factors_->rowFactors));
}

Matrix LinearSolver::inverse() const {
    const Eigen::Index size = factors_->rowFactors.size();
    Matrix result(size, size);
    for (Eigen::Index column = 0; column < size; ++column) {
        result.col(column) = solve(Vector::Unit(size, column));
    }
    return result;
}

int LinearSolver::determinantSign() const {
    const bool oddNegatives = (factors_->lu.matrixLU().diagonal().array() < 0).count() % 2 == 1;
    const bool oddSwaps = factors_->lu.permutationP().determinant() < 0;
    return oddNegatives == oddSwaps ? 1 : -1;
}

double LinearSolver::logDeterminantSize() const {
    return (factors_->lu.matrixLU().diagonal().array() / factors_->rowFactors.array()).abs().log().sum();
}

ComplexVector solveShifted(const Matrix& real, double imaginary, const ComplexVector& rightSide) {
    // The real form of twice the size spares the build a second, complex, factorisation.
    const Eigen::Index size = real.rows();
    const Matrix shift = imaginary * Matrix::Identity(size, size);
    Matrix system(2 * size, 2 * size);
    system << real, -shift, shift, real;
    Vector stacked(2 * size);
    stacked << rightSide.real(), rightSide.imag();
    LinearSolver solver;
    if (!solver.factor(system)) {
        return ComplexVector::Constant(size, notANumber);
    }
    stacked = solver.solve(stacked);
    ComplexVector solution(size);
    solution.real() = stacked.head(size);
    solution.imag() = stacked.tail(size);
    return solution;
}

Vector equilibrateRows(Matrix& matrix) {
    Vector factors(matrix.rows());
    for (Eigen::Index row = 0; row < matrix.rows(); ++row) {
        const double largest = matrix.row(row).cwiseAbs().maxCoeff();
        factors[row] = largest > 1e-300 ? 1 / largest : 1;
        matrix.row(row) *= factors[row];
    }
    return factors;
}

} // namespace retort
