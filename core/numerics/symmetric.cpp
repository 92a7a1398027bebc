#include "numerics/symmetric.h"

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

} // namespace retort
