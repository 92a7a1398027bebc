#pragma once

#include "numerics/linear/matrix.h"

namespace retort {

/// Replicate tables of the same samples with different noise. Each has one row for each sample, and no gaps.
using Repetitions = std::vector<Matrix>;

/// The partial correlation of two variables, given up to two conditioning variables. -1 stands for none.
struct Coefficient {
    int first = 0;
    int second = 0;
    int given = -1;
    int alsoGiven = -1;

    int order() const { return (given < 0 ? 0 : 1) + (alsoGiven < 0 ? 0 : 1); }
};

std::vector<Coefficient> coefficientsOfOrder(int variables, int order);

Matrix covarianceOf(const Matrix& samples);

/// NaN for a variable that does not vary.
Matrix correlationOf(const Matrix& covariance);

/// r_ij.k = (r_ij - r_ik r_jk) / sqrt((1 - r_ik^2) (1 - r_jk^2)), applied twice for order 2. It is NaN if the
/// conditioning variables determine one of the pair.
double partialCorrelation(const Matrix& correlation, const Coefficient& coefficient);

/// One row for each repetition and one column for each coefficient.
Matrix partialCorrelations(const Repetitions& repetitions, const std::vector<Coefficient>& coefficients);

} // namespace retort
