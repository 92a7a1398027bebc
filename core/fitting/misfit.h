#pragma once

#include "numerics/linear/matrix.h"

namespace retort {

/// Residuals are not random if Misfit::bias exceeds this many standard errors. The value is empirical.
inline constexpr double residualBiasThreshold = 4;

enum class ResidualScale {
    Automatic, ///< Relative for an output that keeps one sign, and absolute for any other.
    Relative,  ///< 2 (y - yhat) / (|y| + |yhat|)
    Absolute,  ///< (y - yhat) / mean |y|
};

/// Dimensionless residuals of predictions, and statistics of them that are robust to outliers. Matrices have one row
/// for each sample and one column for each output. NaN is a missing value.
class Misfit {
public:
    /// `continuesRun` is as Experiments gives it, or empty if the samples are independent.
    Misfit(Matrix observed, ResidualScale scale, std::vector<bool> continuesRun = {});

    /// A prediction that is missing, because its run failed, gets the largest possible relative residual.
    Matrix residuals(const Matrix& predicted) const;

    /// Converts a change of the prediction to the units of the residuals. An unknown change becomes zero.
    Matrix sensitivity(const Matrix& predicted, Matrix change) const;

    /// For each output, how far the residuals are from random, in standard errors: the greatest of a sign test, a runs
    /// test along trajectories and, for few samples, a t test of their mean.
    Vector bias(const Matrix& residuals) const;

private:
    Matrix observed_;
    Vector scales_; ///< NaN for an output with relative residuals.
    std::vector<bool> continuesRun_;
};

/// -2 ln L = 2 sum_k N_k ln(mean |e_k|) plus a constant, for Laplace errors with an unknown scale for each output k.
double laplaceDeviance(const Matrix& residuals);

} // namespace retort
