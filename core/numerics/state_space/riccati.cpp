#include "numerics/state_space/riccati.h"

#include "numerics/eigenvalues/eigenvalues.h"
#include "numerics/linear/linear_solver.h"
#include "numerics/linear/symmetric.h"

namespace retort {
namespace {

constexpr double signTolerance = 1e-11;   ///< Of the relative change in one iteration.
constexpr double riccatiTolerance = 1e-9; ///< Of the residual, relative to its terms.

/// Roberts's iteration for the sign of the Hamiltonian matrix, scaled by the determinant.
std::optional<Matrix> bySignFunction(const Matrix& a, const Matrix& g, const Matrix& q) {
    const Eigen::Index size = a.rows();
    Matrix sign(2 * size, 2 * size);
    sign << a, -g, -q, -a.transpose();
    const Vector scales = balance(sign);
    LinearSolver solver;
    for (int iteration = 0; iteration < 100; ++iteration) {
        if (!solver.factor(sign)) {
            return std::nullopt;
        }
        const double mean = std::exp(solver.logAbsDeterminant() / static_cast<double>(2 * size));
        const Matrix change = 0.5 * (sign / mean + mean * solver.inverse()) - sign;
        sign += change;
        if (change.norm() < signTolerance * sign.norm()) {
            break;
        }
    }
    // The stable subspace, spanned by [I; P], is what sign + I annihilates.
    sign.diagonal().array() += 1;
    const Matrix right = sign.rightCols(size);
    const Matrix balanced = -solvePositive(right.transpose() * right, right.transpose() * sign.leftCols(size));
    const Matrix solution = scales.tail(size).asDiagonal() * balanced * scales.head(size).cwiseInverse().asDiagonal();
    return 0.5 * (solution + solution.transpose());
}

} // namespace

std::optional<Matrix> solveRiccati(const Matrix& a, const Matrix& g, const Matrix& q) {
    Matrix solution = Matrix::Zero(a.rows(), a.cols());
    Matrix residual = q;
    // Iterative refinement: the correction solves a Riccati equation whose Q is the residual.
    for (int round = 0; round < 4; ++round) {
        const std::optional<Matrix> correction = bySignFunction(a - g * solution, g, residual);
        if (!correction || !correction->allFinite()) {
            return std::nullopt;
        }
        solution += *correction;
        const Matrix half = solution * a;
        const Matrix square = solution * g * solution;
        residual = half + half.transpose() - square + q;
        if (residual.norm() <= riccatiTolerance * (half.norm() + square.norm() + q.norm())) {
            const std::vector<std::complex<double>> poles = sortedEigenvalues(a - g * solution);
            return !poles.empty() && poles.front().real() < 0 ? std::optional(solution) : std::nullopt;
        }
    }
    return std::nullopt;
}

} // namespace retort
