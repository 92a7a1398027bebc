#pragma once

#include "numerics/matrix.h"

#include <memory>

namespace retort {

/// Dense LU factorisation. Rows are equilibrated first, so the units of the equations do not matter; scaling the
/// columns is up to the caller, who knows the sizes of the unknowns.
class LinearSolver {
public:
    LinearSolver();
    ~LinearSolver();
    LinearSolver(const LinearSolver&) = delete;
    LinearSolver& operator=(const LinearSolver&) = delete;

    /// False when the matrix is exactly singular or not finite.
    bool factor(const Matrix& matrix);

    Vector solve(const Vector& rightSide) const;
    Matrix inverse() const;
    int determinantSign() const;
    double logDeterminantSize() const;

private:
    struct Factors;
    std::unique_ptr<Factors> factors_;
};

/// Solves (real + i imaginary I) x = rightSide. The result is not finite when that matrix is singular.
ComplexVector solveShifted(const Matrix& real, double imaginary, const ComplexVector& rightSide);

/// Divides each non-zero row by its largest entry, and returns the factors used.
Vector equilibrateRows(Matrix& matrix);

} // namespace retort
