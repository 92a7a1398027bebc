#pragma once

#include "numerics/linear/matrix.h"

#include <optional>

// Symmetric matrices, of which only the lower triangle is read.
namespace retort {

struct EigenPairs {
    Vector values;  ///< In descending order.
    Matrix vectors; ///< Orthonormal columns, with arbitrary signs.
};

/// Throws MethodError if the matrix is not finite.
EigenPairs symmetricEigenPairs(const Matrix& matrix);

/// Solves matrix x = rightSides for a positive definite matrix.
Matrix solvePositive(const Matrix& matrix, const Matrix& rightSides);

struct CholeskyFactor {
    Matrix lower;
    Matrix inverse; ///< The inverse of `lower`.
};

/// Nothing if the matrix is not positive definite.
std::optional<CholeskyFactor> choleskyFactorOf(const Matrix& matrix);

} // namespace retort
