#include "numerics/linear/symmetric.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

#include <stdexcept>

namespace retort {

EigenPairs symmetricEigenPairs(const Matrix& matrix) {
    const Eigen::SelfAdjointEigenSolver<Matrix> solver(matrix);
    if (solver.info() != Eigen::Success || !solver.eigenvalues().allFinite()) {
        throw std::runtime_error("the numbers are too large to be squared");
    }
    return {solver.eigenvalues().reverse(), solver.eigenvectors().rowwise().reverse()};
}

Matrix solvePositive(const Matrix& matrix, const Matrix& rightSides) {
    return matrix.ldlt().solve(rightSides);
}

std::optional<CholeskyFactor> choleskyFactorOf(const Matrix& matrix) {
    const Eigen::LLT<Matrix> factors(matrix);
    if (factors.info() != Eigen::Success) {
        return std::nullopt;
    }
    return CholeskyFactor{factors.matrixL(), factors.matrixL().solve(Matrix::Identity(matrix.rows(), matrix.cols()))};
}

} // namespace retort
