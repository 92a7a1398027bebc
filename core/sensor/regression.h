#pragma once

#include "numerics/linear/matrix.h"

// Linear least squares, for the baseline and for screening.
namespace retort {

struct RegressionData {
    Matrix inputs; ///< It has a row for each sample.
    Vector targets;

    int count() const { return static_cast<int>(targets.size()); }
};

/// Returns a coefficient for each input, and then the intercept. Collinear inputs get the minimum-norm solution.
Vector linearFitOf(const RegressionData& data);

Vector linearValuesOf(const Vector& coefficients, const Matrix& inputs);

struct RankedInput {
    int input = 0;
    double correlation = 0; ///< Its own correlation with the target.
    double r2 = 0;          ///< R² of a linear fit on this input and all that are ranked before it.
};

/// Forward selection: each next input is the one that adds most to the fit, so a copy of an earlier one comes last.
std::vector<RankedInput> rankedInputsOf(const RegressionData& data);

/// Marks the samples with an input or a target more than `distance` robust standard deviations from the median, and
/// then those with so large a residual from a linear fit. A test that would mark over 5 % marks none.
std::vector<bool> outliersOf(const RegressionData& data, double distance);

} // namespace retort
