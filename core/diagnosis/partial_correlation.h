#pragma once

#include "numerics/linear/matrix.h"

namespace retort {

/// Tables of the same samples under other noise. Each is complete, with one row a sample and one column a variable.
using Repetitions = std::vector<Matrix>;

/// The correlation of two variables while none, one or two others are held. -1 is none.
struct Coefficient {
    int first = 0;
    int second = 0;
    int held = -1;
    int alsoHeld = -1;

    int order() const { return (held < 0 ? 0 : 1) + (alsoHeld < 0 ? 0 : 1); }
};

std::vector<Coefficient> coefficientsOfOrder(int variables, int order);

Matrix covarianceOf(const Matrix& samples);

/// NaN for a variable that does not vary.
Matrix correlationOf(const Matrix& covariance);

/// NaN where what is held leaves nothing of one of the two.
double partialCorrelation(const Matrix& correlation, const Coefficient& coefficient);

/// One row a repetition and one column a coefficient.
Matrix partialCorrelations(const Repetitions& repetitions, const std::vector<Coefficient>& coefficients);

} // namespace retort
