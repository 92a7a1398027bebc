#pragma once

#include "numerics/matrix.h"

// Symmetric matrices, of which only the lower triangle is read.
namespace retort {

struct EigenPairs {
    Vector values;  ///< Falling.
    Matrix vectors; ///< Orthonormal columns.
};

/// Throws std::runtime_error if the matrix is not finite.
EigenPairs symmetricEigenPairs(const Matrix& matrix);

/// Solves matrix x = rightSides for a positive definite matrix.
Matrix solvePositive(const Matrix& matrix, const Matrix& rightSides);

} // namespace retort
