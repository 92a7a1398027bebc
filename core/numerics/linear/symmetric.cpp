#include "numerics/linear/symmetric.h"

#include "numerics/eigenvalues/lapack.h"
#include "support/diagnostic.h"

#include <Eigen/Cholesky>

namespace retort {

EigenPairs symmetricEigenPairs(const Matrix& matrix) {
    const auto system = lapack::symmetricEigensystem(matrix);
    if (!system) {
        throw MethodError("not-finite", "the values are too large: their squares overflow");
    }
    return {system->values.reverse(), system->vectors.rowwise().reverse()};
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
