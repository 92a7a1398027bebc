#pragma once

#include "numerics/linear/matrix.h"
#include "support/basics.h"

#include <functional>

namespace retort {

struct LeastSquaresProblem {
    /// Residuals that are not finite mark a point that cannot be used.
    std::function<Vector(const Vector&)> residuals;
    std::vector<Range> bounds;
    Vector typicalSizes; ///< The typical size of each unknown, which limits how short a difference step is.
    double reductionTolerance = 1e-15; ///< It has converged when the predicted relative reduction is below this.
};

struct LeastSquaresSolution {
    Vector point;
    Vector residuals;
    Matrix jacobian; ///< By central differences; zero for an unknown that cannot be moved.
    bool hasConverged = false;
};

/// The Levenberg-Marquardt method, which keeps an unknown at a bound while the gradient points out of the bounds. The
/// residuals at `start` must be finite. `shouldStop` ends it with the best point so far.
LeastSquaresSolution solveLeastSquares(const LeastSquaresProblem& problem, const Vector& start,
                                       const std::function<bool()>& shouldStop);

/// (J'J)^-1, as far as it exists. Times the residual variance, it is the covariance of the estimates.
struct UnscaledCovariance {
    /// NaN in the rows and columns of unknowns that can change, alone or together, without changing the residuals.
    Matrix inverse;
    int rank = 0;
};

/// A column of the Jacobian that is shorter than its `negligible` length counts as zero.
UnscaledCovariance unscaledCovarianceOf(const Matrix& jacobian, const Vector& negligible);

} // namespace retort
