#pragma once

#include "numerics/linear/band_solver.h"
#include "numerics/linear/linear_solver.h"
#include "numerics/linear/sparse_matrix.h"

#include <complex>

// Sparse LU factorisations, within a narrow band or else by KLU. Each `factor` is false when the matrix is exactly
// singular or not finite.
namespace retort {

class SparseSolver final : public Factorisation {
public:
    /// Factors matrix - shift I.
    bool factor(const SparseMatrix& matrix, double shift = 0);

    /// A matrix that is exactly singular is taken as one that is a rounding away, as inverse iteration needs it.
    bool factorNearly(const SparseMatrix& matrix);

    Vector solve(const Vector& rightSide) const override;
    Vector solveTransposed(Vector rightSide) const;
    int determinantSign() const override;
    double logDeterminantSize() const override;

private:
    std::shared_ptr<const SparseShape> shape_;
    std::shared_ptr<void> factors_;
    BandFactors<double> band_;
};

class ComplexSparseSolver {
public:
    /// Factors matrix - shift I.
    bool factor(const SparseMatrix& matrix, std::complex<double> shift);

    ComplexVector solve(ComplexVector rightSide) const;
    ComplexVector solveAdjoint(ComplexVector rightSide) const;

private:
    std::shared_ptr<const SparseShape> shape_;
    std::shared_ptr<void> factors_;
    BandFactors<std::complex<double>> band_;
};

/// A sparse matrix with one more column and one more row, both dense. They are eliminated as blocks, since pivoting
/// on the row would fill the factors; a step of refinement keeps that accurate where the sparse part is singular, as at
/// a fold (Govaerts and Pryce 1990).
class BorderedSolver final : public Factorisation {
public:
    /// `row` includes the corner.
    bool factor(SparseMatrix square, Vector column, Vector row);

    Vector solve(const Vector& rightSide) const override;
    int determinantSign() const override { return schur_ > 0 ? inner_.determinantSign() : -inner_.determinantSign(); }
    double logDeterminantSize() const override { return inner_.logDeterminantSize() + std::log(std::abs(schur_)); }

private:
    Vector eliminate(const Vector& rightSide) const;

    SparseMatrix square_;
    Vector column_;
    Vector row_;
    SparseSolver inner_;
    Vector solvedColumn_;
    double schur_ = 0;
};

} // namespace retort
