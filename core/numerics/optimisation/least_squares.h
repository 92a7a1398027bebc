#pragma once

#include "numerics/linear/matrix.h"
#include "support/basics.h"

#include <functional>

namespace retort {

struct LeastSquaresProblem {
    /// Residuals that are not finite mark a point that cannot be used.
    std::function<Vector(const Vector&)> residuals;
    std::vector<Range> bounds;
    Vector typicalSizes;      ///< For the steps of the differences.
    double leastGain = 1e-15; ///< The search ends when no more than this share of the squares is left to gain.
};

struct LeastSquaresSolution {
    Vector point;
    Vector residuals;
    Matrix jacobian; ///< By central differences; zero for an unknown that cannot be moved.
    bool hasConverged = false;
};

/// Levenberg and Marquardt's method, which holds an unknown at a bound while the gradient presses it there. The
/// residuals at `start` must be finite. `shouldStop` ends it with the best point so far.
LeastSquaresSolution solveLeastSquares(const LeastSquaresProblem& problem, const Vector& start,
                                       const std::function<bool()>& shouldStop);

/// The inverse of J'J, as far as it exists.
struct Curvature {
    /// NaN in the rows and columns of unknowns that can change, alone or together, without changing the residuals.
    Matrix inverse;
    int rank = 0;
};

/// A column of the Jacobian that is shorter than its `negligible` length counts as zero.
Curvature curvatureOf(const Matrix& jacobian, const Vector& negligible);

} // namespace retort
