#pragma once

#include "numerics/linear/matrix.h"

// Linear least squares, for the baseline and for screening.
namespace retort {

struct Examples {
    Matrix inputs; ///< One row a sample.
    Vector targets;

    int count() const { return static_cast<int>(targets.size()); }
};

/// One coefficient an input, and then the intercept. Inputs that repeat each other share their part.
Vector linearFitOf(const Examples& examples);

Vector linearValuesOf(const Vector& coefficients, const Matrix& inputs);

struct RankedInput {
    int input = 0;
    double correlation = 0; ///< With the target, on its own.
    double r2 = 0;          ///< Of a linear fit on it and all ranked before it.
};

/// Forward selection: each next input is the one that adds most to the fit, so a copy of an earlier one comes last.
std::vector<RankedInput> rankedInputsOf(const Examples& examples);

/// Samples with an input or a target further than `distance` from the median, in robust standard deviations; and those
/// of the rest that lie as far off a linear fit. A test that would take over 5 % takes none.
std::vector<bool> outliersOf(const Examples& examples, double distance);

} // namespace retort
