#pragma once

#include "multivariate/sample_view.h"

// In this folder a matrix has one row a sample and one column a variable, and NaN is a missing cell.
namespace retort {

enum class Scale {
    UnitVariance,
    Original, ///< Only centred.
};

struct Scaling {
    Vector centre;
    Vector divisor; ///< 1 for a column that does not vary.

    /// From the cells that are there. `hiddenSquares`, if given, adds to each column's sum of squares.
    static Scaling of(const SampleView& samples, Scale scale, const Vector& hiddenSquares = {});

    Matrix applied(Matrix samples) const;
    Matrix undone(Matrix scaled) const;
};

/// Missing cells as zeros.
Matrix zeroFilled(const Matrix& samples);

} // namespace retort
